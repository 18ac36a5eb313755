import { text } from "../../messages";
import { Heading, Loaded, Section, Time } from "../parts";
import type { AttemptRecord } from "../records";
import { qaHref, queryString } from "../route";
import { type Column, Table } from "../Table";
import { useRecord } from "../useRecord";
import { LotLink, UnitOutcome } from "../verdicts";
import { AttemptView } from "./AttemptView";

const words = text.records.units;

function columns(serial: string, shown?: number): Column<AttemptRecord>[] {
  return [
    {
      title: words.attempt,
      cell: ({ id, attempt }) => (
        <a href={qaHref("units", serial, { attempt: String(id) })} aria-current={id === shown}>
          {text.attempt.number(attempt)}
        </a>
      ),
    },
    { title: text.lot.label, cell: ({ lot_id, lot }) => <LotLink id={lot_id} name={lot} /> },
    { title: text.qa.time, cell: (attempt) => <Time at={attempt.started_at} /> },
    { title: text.operator.label, cell: (attempt) => attempt.operator },
    { title: text.records.verdict, cell: (attempt) => <UnitOutcome of={attempt} /> },
    { title: words.counts, cell: ({ counts }) => (counts ? text.records.yes : text.records.no) },
  ];
}

/** Every attempt in every lot, and the whole of the one that is chosen, or else of the latest. */
export function UnitPage({ serial, chosen }: { serial: string; chosen: number }) {
  const [history, reload] = useRecord<{ attempts: AttemptRecord[] }>(
    `/units/history${queryString({ serial })}`,
  );
  const attempts = history.data?.attempts ?? [];
  const shown = (attempts.find(({ id }) => id === chosen) ?? attempts[0])?.id;
  return (
    <>
      <Heading title={serial} />
      <Section title={words.history}>
        <Loaded resource={history}>
          {() => (
            <Table
              label={words.history}
              columns={columns(serial, shown)}
              rows={attempts}
              empty={words.none}
            />
          )}
        </Loaded>
      </Section>
      {shown && <AttemptView key={shown} id={shown} onVoided={reload} />}
    </>
  );
}
