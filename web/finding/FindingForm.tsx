import { findingAdd } from "../api/commands";
import type { Attempt, Kind } from "../api/types";
import { useCommand } from "../api/useCommand";
import { text } from "../messages";
import { Choice } from "../ui/Choice";
import { Field } from "../ui/Field";
import { Problem } from "../ui/Problem";
import { useKeys } from "../ui/useKeys";
import { type Draft, draftFinding, kindForm } from "./draft";
import { KindPicker } from "./KindPicker";
import "./finding.css";

const { fields, colors, zones, calls } = text.findings;
const OPTIONS = { color: colors, zone: zones, call: calls };

interface Props {
  attempt: Attempt;
  kinds: Kind[];
  likelyKinds: Kind[];
  draft: Draft;
  onDraft: (draft: Draft) => void;
  onClose: () => void;
}

export function FindingForm({ attempt, kinds, likelyKinds, draft, onDraft, onClose }: Props) {
  const { run, problem } = useCommand();
  const { numbers, choices } = kindForm(draft.kind);
  const bind = (field: keyof typeof fields) => ({
    label: fields[field],
    value: draft[field] ?? "",
    onValue: (value: string) => onDraft({ ...draft, [field]: value }),
  });

  useKeys((event) => event.key === "Escape" && onClose());

  function record(event: Event) {
    event.preventDefault();
    run(() => findingAdd(attempt, draftFinding(draft)).then(onClose));
  }

  return (
    <form class="card finding-form" aria-label={text.findings.add} onSubmit={record}>
      <div class="stack scroll">
        <KindPicker
          kinds={kinds}
          likely={likelyKinds}
          value={draft.kind}
          onValue={(kind) => onDraft({ ...draft, kind })}
        />
        <div class="fields">
          {numbers.map((field) => (
            <Field key={field} inputMode="decimal" {...bind(field)} />
          ))}
        </div>
        <div class="fields">
          {choices.map((field) => (
            <Choice key={field} options={OPTIONS[field]} {...bind(field)} />
          ))}
        </div>
        <input
          aria-label={fields.note}
          placeholder={fields.note}
          autocomplete="off"
          value={draft.note ?? ""}
          onInput={(event) => onDraft({ ...draft, note: event.currentTarget.value })}
        />
      </div>
      <Problem message={problem} />
      <div class="actions">
        <button type="button" onClick={onClose}>
          {text.cancel}
        </button>
        <button type="submit" class="primary">
          {text.findings.record}
        </button>
      </div>
    </form>
  );
}
