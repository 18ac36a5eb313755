import type { Attempt, Lot, Unit } from "../api/types";
import { useResource } from "../api/useResource";
import { text } from "../messages";
import { Mark } from "../ui/Mark";
import { Problem } from "../ui/Problem";

const SHOWN = 20;

export function RecentUnits({ lot, latest }: { lot: Lot; latest: Attempt | null }) {
  const { data, problem } = useResource<{ units: Unit[] }>(
    `/lots/${lot.id}/units`,
    `${latest?.id} ${latest?.verdict}`,
  );
  const units = [...(data?.units ?? [])]
    .sort((a, b) => b.attempt_id - a.attempt_id)
    .slice(0, SHOWN);

  return (
    <section class="recent" aria-label={text.lot.recent}>
      <h3 class="label">{text.lot.recent}</h3>
      <Problem message={problem} />
      {data?.units.length === 0 && <small class="soft">{text.lot.noUnits}</small>}
      <ol>
        {units.map(({ serial, verdict }) => (
          <li key={serial}>
            <Mark of={verdict} />
            <span class="clip">{serial}</span>
            <span class="soft">{text.attempt.verdicts[verdict]}</span>
          </li>
        ))}
      </ol>
    </section>
  );
}
