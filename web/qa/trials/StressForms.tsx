import { useState } from "preact/hooks";
import { useOperatorName } from "../../access/useOperatorName";
import { numberFrom, request } from "../../api/client";
import { text } from "../../messages";
import { Field } from "../../ui/Field";
import { FormDialog } from "../../ui/FormDialog";
import { Select } from "../../ui/Select";
import type { Trial, TrialUnit } from "./types";

const words = text.trials;

interface Props {
  trial: Trial;
  unit: TrialUnit;
  onClose: () => void;
}

const utcFrom = (local: string) => (local ? new Date(local).toISOString() : undefined);

export function BeginStress({ trial, unit, onClose }: Props) {
  const [by] = useOperatorName();
  const [chamber, setChamber] = useState("");
  const [conditions, setConditions] = useState("");
  const [note, setNote] = useState("");
  const [interval, setInterval] = useState("60");
  const [at, setAt] = useState("");

  const begin = () =>
    request("POST", `/trials/${trial.id}/stresses`, {
      by,
      serial: unit.serial,
      chamber: chamber.trim(),
      conditions,
      note,
      ...(trial.powered ? { interval_s: numberFrom(interval) } : { started_at: utcFrom(at) }),
    });

  return (
    <FormDialog
      title={words.stressOf(unit.serial)}
      layout="trial-form"
      verb={trial.powered ? words.powerUp : words.record}
      onSubmit={begin}
      onClose={onClose}
    >
      <p class="soft">{words.askedFor(trial.conditions)}</p>
      <Field label={words.chamber} value={chamber} onValue={setChamber} required />
      <Field label={words.actual} value={conditions} onValue={setConditions} required />
      <Field label={words.note} value={note} onValue={setNote} />
      {trial.powered ? (
        <Field label={words.interval} value={interval} onValue={setInterval} inputMode="numeric" />
      ) : (
        <Field label={words.startedAt} value={at} onValue={setAt} type="datetime-local" />
      )}
    </FormDialog>
  );
}

export function EndStress({ unit, onClose }: Props) {
  const [by] = useOperatorName();
  const [outcome, setOutcome] = useState("done");
  const [reason, setReason] = useState("");
  const [at, setAt] = useState("");

  const end = () =>
    request("POST", `/stresses/${unit.stress_id}/end`, {
      by,
      outcome,
      reason,
      ended_at: utcFrom(at),
    });

  return (
    <FormDialog
      title={words.stressOf(unit.serial)}
      layout="trial-form"
      verb={words.record}
      onSubmit={end}
      onClose={onClose}
    >
      <Select
        label={words.outcome}
        options={{ done: words.outcomes.done, stopped: words.outcomes.stopped }}
        value={outcome}
        onValue={setOutcome}
      />
      <Field label={words.endedAt} value={at} onValue={setAt} type="datetime-local" />
      <Field label={text.qa.reason} value={reason} onValue={setReason} />
    </FormDialog>
  );
}
