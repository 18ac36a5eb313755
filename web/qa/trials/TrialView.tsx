import { useEffect, useState } from "preact/hooks";
import { useCommand } from "../../api/useCommand";
import { useResource } from "../../api/useResource";
import { text } from "../../messages";
import { formatList } from "../../messages/format";
import { Problem } from "../../ui/Problem";
import type { PageProps } from "../pages";
import { Facts, Heading, Loaded, Outcome, Section } from "../parts";
import { qaHref } from "../route";
import { type Column, Table } from "../Table";
import { formatDuration } from "./duration";
import { NextAction } from "./NextAction";
import { BeginStress, EndStress } from "./StressForms";
import type { Trial, TrialUnit } from "./types";
import { UnitView } from "./UnitView";

const words = text.trials;
const REFRESH_MS = 3000;

/** Stages move on by the clock alone, which no event tells of. */
function useRefresh(): [string, () => void] {
  const [count, setCount] = useState(0);
  const refresh = () => setCount((before) => before + 1);
  useEffect(() => {
    const timer = setInterval(refresh, REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  return [String(count), refresh];
}

export function TrialView({ route }: PageProps) {
  const [version, refresh] = useRefresh();
  const resource = useResource<Trial>(`/trials/${encodeURIComponent(route.item ?? "")}`, version);

  return (
    <Loaded resource={resource}>
      {(trial) => {
        const unit = trial.units[Number(route.query.unit) - 1] ?? trial.units[0];
        return (
          <>
            <Summary trial={trial} />
            <Units trial={trial} shown={unit} onChange={refresh} />
            {unit && <UnitView trial={trial} unit={unit} />}
          </>
        );
      }}
    </Loaded>
  );
}

function Summary({ trial }: { trial: Trial }) {
  const { sample_size, unit_count, duration_ms, recovery_ms, verdict } = trial;
  return (
    <>
      <Heading title={trial.trial}>
        <strong class="lead">
          <Outcome of={verdict} word={words.verdicts[verdict]} />
        </strong>
      </Heading>
      <div class="card">
        <Facts
          facts={[
            [words.panel, formatList(trial.panel, trial.simulated && words.simulated)],
            [words.test, trial.title],
            [words.conditions, trial.conditions],
            [words.duration, duration_ms && formatDuration(duration_ms)],
            [words.recovery, recovery_ms > 0 && formatDuration(recovery_ms)],
          ]}
        />
        {sample_size !== null && unit_count < sample_size && (
          <p class="notice tone-open">{words.tooFew(sample_size)}</p>
        )}
      </div>
    </>
  );
}

interface UnitsProps {
  trial: Trial;
  shown?: TrialUnit;
  onChange: () => void;
}

function Units({ trial, shown, onChange }: UnitsProps) {
  const { run, problem } = useCommand();
  const [open, setOpen] = useState<{ form: "begin" | "end"; unit: TrialUnit }>();
  const Form = open?.form === "begin" ? BeginStress : EndStress;

  const columns: Column<TrialUnit>[] = [
    {
      title: words.serial,
      cell: (unit) => (
        <a
          href={qaHref("trials", trial.trial_id, { unit: String(unit.position) })}
          aria-current={unit === shown}
        >
          {unit.serial}
        </a>
      ),
    },
    { title: words.stage, cell: (unit) => words.stages[unit.stage] },
    { title: words.stress, cell: (unit) => <Stressed trial={trial} unit={unit} /> },
    {
      title: words.verdict,
      cell: ({ verdict, cause }) => (
        <>
          <Outcome of={verdict} word={words.verdicts[verdict]} />
          {cause && cause !== "unfinished" && <small>{words.causes[cause]}</small>}
        </>
      ),
    },
    {
      title: words.next,
      cell: (unit) => (
        <NextAction
          trial={trial}
          unit={unit}
          run={(command) => run(() => command().then(onChange))}
          onForm={(form) => setOpen({ form, unit })}
        />
      ),
    },
  ];

  function close() {
    setOpen(undefined);
    onChange();
  }

  return (
    <Section title={words.units}>
      <Problem message={problem} />
      <div class="trial-units">
        <Table label={words.units} columns={columns} rows={trial.units} />
      </div>
      {open && <Form trial={trial} unit={open.unit} onClose={close} />}
    </Section>
  );
}

function Stressed({ trial, unit }: { trial: Trial; unit: TrialUnit }) {
  if (unit.stress_id === null || (unit.stage === "stress" && !trial.powered)) return null;
  const outcome = unit.stress_outcome;
  return (
    <>
      {formatDuration(Math.max(unit.stressed_ms, unit.logged_ms ?? 0))}
      {outcome && outcome !== "done" && <small>{words.outcomes[outcome]}</small>}
    </>
  );
}
