import { useState } from "preact/hooks";
import { reportAddress } from "../../api/client";
import { qaHref } from "../../base/route";
import { text } from "../../messages";
import { formatList } from "../../messages/format";
import { Choice } from "../../ui/Choice";
import { Facts, Heading, Loaded, Section, Time } from "../parts";
import { ReviewButton } from "../ReviewButton";
import type { LotRecord } from "../records";
import { useRecord } from "../useRecord";
import { LotOutcome } from "../verdicts";
import { ImportButton } from "./Import";
import { LotUnits } from "./LotUnits";
import { Notes, PlanTable } from "./PlanTable";

const words = text.records.lots;

export function LotPage({ id }: { id: string }) {
  const [resource, reload] = useRecord<LotRecord>(`/lots/${encodeURIComponent(id)}`);
  return (
    <Loaded resource={resource}>
      {(lot) => (
        <>
          <Heading title={lot.lot}>
            <a class="button" href={qaHref("what-if", null, { lot: lot.lot })}>
              {text.records.whatIf.title}
            </a>
            <Decisions lot={lot} onDone={reload} />
          </Heading>
          <div class="card">
            <LotFacts lot={lot} />
            <Exports id={lot.id} />
          </div>
          <Section title={text.records.plan.title}>
            <PlanTable classes={lot.classes} />
            <Notes notes={lot.notes} />
          </Section>
          <LotUnits lot={lot} />
        </>
      )}
    </Loaded>
  );
}

function Decisions({ lot, onDone }: { lot: LotRecord; onDone: () => void }) {
  const [disposition, setDisposition] = useState<string>(lot.disposition ?? "return");
  return (
    <>
      {!lot.closed_at && <ImportButton lot={lot} onDone={onDone} />}
      <ReviewButton
        title={words.disposition}
        hint={words.dispositionHint}
        path={`/lots/${lot.id}/disposition`}
        body={{ disposition }}
        onDone={onDone}
      >
        <Choice
          label={words.disposition}
          options={words.dispositions}
          value={disposition}
          onValue={setDisposition}
        />
      </ReviewButton>
      {!lot.closed_at && (
        <ReviewButton
          title={words.close}
          hint={words.closeHint}
          path={`/lots/${lot.id}/close`}
          reasonOptional={lot.verdict !== "incomplete"}
          onDone={onDone}
        />
      )}
    </>
  );
}

function signed(at: string | null, by: string | null) {
  return (
    at && (
      <>
        <Time at={at} />
        {by && ` · ${by}`}
      </>
    )
  );
}

function LotFacts({ lot }: { lot: LotRecord }) {
  const { disposition, resubmits } = lot;
  return (
    <Facts
      facts={[
        [text.records.verdict, <LotOutcome of={lot.verdict} />],
        [text.lot.supplier, lot.supplier],
        [text.lot.panel, formatList(lot.panel, lot.simulated && text.records.simulated)],
        [text.lot.size, lot.lot_size],
        [words.scheme, formatList(lot.standard.toUpperCase(), lot.level)],
        [words.opened, signed(lot.opened_at, lot.opened_by)],
        [text.lot.closed, signed(lot.closed_at, lot.closed_by)],
        [
          text.lot.resubmits,
          resubmits && <a href={qaHref("lots", null, { lot: resubmits })}>{resubmits}</a>,
        ],
        [
          words.disposition,
          disposition &&
            formatList(words.dispositions[disposition], lot.disposition_reason, lot.disposed_by),
        ],
      ]}
    />
  );
}

function Exports({ id }: { id: number }) {
  return (
    <div class="qa-row">
      {Object.entries(words.exports).map(([format, title]) => (
        <a key={format} class="button" href={reportAddress(id, format)} download>
          {title}
        </a>
      ))}
    </div>
  );
}
