import { useLayoutEffect, useRef } from "preact/hooks";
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
import { PhotoPicker } from "./PhotoPicker";
import "./finding.css";

const { fields, colors, zones, calls } = text.findings;
// A choice that is already made has no use for Enter, so there it records the finding.
const PRESSED_BY_ENTER = 'a, button:not([aria-pressed="true"])';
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

  // The form and not a field, which would call up a tablet's keyboard and take the arrow keys.
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => form.current?.focus(), []);

  useKeys((event) => {
    const target = event.target as Element;
    if (event.key === "Escape") onClose();
    if (event.defaultPrevented || target.matches("input")) return;
    if (/^[\d.]$/.test(event.key)) focusNumber();
    if (event.key === "Enter" && !target.matches(PRESSED_BY_ENTER) && !event.repeat) record(event);
  });

  function focusNumber() {
    const inputs = [...(form.current?.querySelectorAll<HTMLInputElement>(".fields input") ?? [])];
    const field = inputs.find(({ value }) => value === "") ?? inputs[0];
    field?.focus();
    field?.select();
  }

  function record(event: Event) {
    event.preventDefault();
    run(() => findingAdd(attempt, draftFinding(draft)).then(onClose));
  }

  return (
    <form
      ref={form}
      tabIndex={-1}
      class="card finding-form"
      aria-label={text.findings.add}
      onSubmit={record}
    >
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
        <div class="note-and-photo">
          <input
            aria-label={fields.note}
            placeholder={fields.note}
            autocomplete="off"
            value={draft.note ?? ""}
            onInput={(event) => onDraft({ ...draft, note: event.currentTarget.value })}
          />
          <PhotoPicker photo={draft.photo} onPhoto={(photo) => onDraft({ ...draft, photo })} />
        </div>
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
