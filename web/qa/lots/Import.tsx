import { useState } from "preact/hooks";
import { useOperatorName } from "../../access/useOperatorName";
import { requestJson } from "../../api/client";
import { useCommand } from "../../api/useCommand";
import { text } from "../../messages";
import { Dialog } from "../../ui/Dialog";
import { Field } from "../../ui/Field";
import { Problem } from "../../ui/Problem";
import { DialogButton } from "../DialogButton";
import { FileField } from "../FileField";
import { LongTable } from "../LongTable";
import { Facts } from "../parts";
import type { Grade, LotRecord } from "../records";
import type { Column } from "../Table";
import { Clauses, LotOutcome, UnitOutcome } from "../verdicts";
import { Notes, PlanTable } from "./PlanTable";

const words = text.records.import;
const ENDINGS = ".csv,.tsv,.txt";
const SIZE_MAX_MIB = 6;

type ImportedUnit = Grade & { serial: string; line: number };

interface Import {
  added: number;
  repeated: number;
  units: ImportedUnit[];
  warnings: string[];
  lot: LotRecord;
}

interface Sources {
  findings?: File;
  measurements?: File;
  encoding: string;
}

interface Props {
  lot: LotRecord;
  onDone: () => void;
}

export function ImportButton(props: Props) {
  return (
    <DialogButton title={words.title}>
      {(onClose) => <ImportDialog {...props} onClose={onClose} />}
    </DialogButton>
  );
}

function encoded(file: File): Promise<{ name: string; base64: string }> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () =>
      resolve({ name: file.name, base64: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () => reject(new Error(text.records.unreadable(file.name)));
    reader.readAsDataURL(file);
  });
}

function ImportDialog({ lot, onDone, onClose }: Props & { onClose: () => void }) {
  const [operator] = useOperatorName();
  const [sources, setSources] = useState<Sources>({ encoding: "" });
  const [last, setLast] = useState<{ of: Sources; body: object; answer: Import }>();
  const { run, problem } = useCommand();
  const path = `/lots/${lot.id}/imports`;
  const previewed = last?.of === sources ? last : undefined;
  const change = (part: Partial<Sources>) => setSources((others) => ({ ...others, ...part }));

  async function preview({ findings, measurements, encoding }: Sources) {
    if ((findings?.size ?? 0) + (measurements?.size ?? 0) > SIZE_MAX_MIB << 20)
      throw new Error(text.records.tooLarge(SIZE_MAX_MIB));
    const body = {
      findings: findings && (await encoded(findings)),
      measurements: measurements && (await encoded(measurements)),
      encoding: encoding.trim(),
      operator,
    };
    setLast({
      of: sources,
      body,
      answer: await requestJson("POST", path, { ...body, preview: true }),
    });
  }

  // The very bytes that were previewed, whatever has become of the files since.
  async function store() {
    await requestJson("POST", path, previewed?.body);
    onClose();
    onDone();
  }

  return (
    <Dialog title={words.title} onClose={onClose}>
      <div class="qa-import stack">
        <div class="qa-filters">
          <FileField
            label={words.findings}
            accept={ENDINGS}
            onFile={(findings) => change({ findings })}
          />
          <FileField
            label={words.measurements}
            accept={ENDINGS}
            onFile={(measurements) => change({ measurements })}
          />
          <Field
            label={words.encoding}
            placeholder={text.optional}
            value={sources.encoding}
            onValue={(encoding) => change({ encoding })}
          />
        </div>
        {previewed && <Preview {...previewed.answer} />}
      </div>
      <Problem message={problem} />
      <div class="actions">
        <span class="soft spacer">{words.hint}</span>
        <button type="button" onClick={onClose}>
          {text.cancel}
        </button>
        <button
          type="button"
          disabled={!sources.findings}
          onClick={() => run(() => preview(sources))}
        >
          {words.preview}
        </button>
        <button
          type="button"
          class="primary"
          disabled={!previewed?.answer.added}
          onClick={() => run(store)}
        >
          {words.store}
        </button>
      </div>
    </Dialog>
  );
}

const COLUMNS: Column<ImportedUnit>[] = [
  { title: words.line, cell: (unit) => unit.line },
  { title: text.scan.label, cell: (unit) => unit.serial },
  { title: text.records.verdict, cell: (unit) => <UnitOutcome of={unit} /> },
  { title: text.attempt.reasons, cell: (unit) => <Clauses of={unit} />, kind: "prose" },
];

function Preview({ added, repeated, units, warnings, lot }: Import) {
  return (
    <>
      <Facts
        facts={[
          [words.added, added],
          [words.repeated, repeated],
          [words.wouldBe, <LotOutcome of={lot.verdict} />],
        ]}
      />
      <Notes notes={[...warnings, ...lot.notes]} />
      <PlanTable classes={lot.classes} brief />
      <LongTable label={text.records.units.title} columns={COLUMNS} rows={units} />
    </>
  );
}
