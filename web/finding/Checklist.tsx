import { useRef } from "preact/hooks";
import { findingAdd, findingRemove } from "../api/commands";
import type { Attempt, Kind } from "../api/types";
import { useCommand } from "../api/useCommand";
import { text } from "../messages";
import { Mark, toneClass } from "../ui/Mark";
import { Problem } from "../ui/Problem";
import { MoreItems } from "./MoreItems";
import "./finding.css";

const words = text.checklist;

interface Props {
  attempt: Attempt;
  kinds: Kind[];
  /** The kind whose form is open. */
  opened?: Kind;
  onOpen: (kind: Kind) => void;
}

/** A step's kinds as rows. Each is fine until it is tapped. */
export function Checklist({ kinds, ...props }: Props) {
  const list = useRef<HTMLDivElement>(null);
  return (
    <section class="card sheet" aria-label={words.title}>
      <div ref={list} class="rows checklist scroll">
        {kinds.map((kind) => (
          <Item key={kind.name} kind={kind} {...props} />
        ))}
      </div>
      <MoreItems list={list} />
    </section>
  );
}

// Each row runs its own command, so that a tap on one is not dropped while another's is under way.
function Item({ attempt, kind, opened, onOpen }: Omit<Props, "kinds"> & { kind: Kind }) {
  const { run, problem } = useCommand();
  const found = attempt.findings.filter((finding) => finding.kind === kind.name);
  const isFound = found.length > 0;
  const hasForm = kind.shape !== "yes_no" || kind.needs_call;
  // A sized flaw may well be within its limits, so to have found one is not yet to fail.
  const outcome = !isFound ? "pass" : hasForm ? "recorded" : "fail";

  async function toggle() {
    // Every tap that is made before the station's news arrives has the same key, in any tab.
    const key = `${attempt.findings_entered}:${kind.name}`;
    if (!isFound) await findingAdd(attempt, { kind: kind.name, key });
    for (const finding of found) await findingRemove(attempt, finding);
  }

  return (
    <>
      <button
        type="button"
        class={`${outcome} ${toneClass(outcome)}`}
        aria-pressed={hasForm ? undefined : isFound}
        aria-current={kind === opened}
        onClick={() => (hasForm ? onOpen(kind) : run(toggle))}
      >
        <Mark of={outcome} />
        <span>
          {hasForm ? words.withForm(kind.title) : kind.title}
          {isFound && <small>{hasForm ? words.recorded(found.length) : words.found}</small>}
        </span>
      </button>
      <Problem message={problem} />
    </>
  );
}
