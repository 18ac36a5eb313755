import { request, requestJson } from "../../api/client";
import { text } from "../../messages";
import { formatDuration } from "./duration";
import type { Trial, TrialUnit } from "./types";

const words = text.trials;

interface Props {
  trial: Trial;
  unit: TrialUnit;
  run: (command: () => Promise<unknown>) => void;
  onForm: (form: "begin" | "end") => void;
}

/** The operator's page takes over, and asks for a scan as it does in a lot. */
async function inspect(trial: Trial) {
  await request("PUT", "/station/lot", { lot_id: trial.id });
  location.hash = "#/";
}

async function stop(unit: TrialUnit) {
  type Errand = { id: number; report: { stress_id?: number } | null };
  const { errand } = await requestJson<{ errand: Errand | null }>("GET", "/station");
  if (errand?.report?.stress_id !== unit.stress_id) throw new Error(words.notRunning);
  await request("POST", `/errands/${errand.id}/abort`);
}

export function NextAction({ trial, unit, run, onForm }: Props) {
  const button = (title: string, onClick: () => void) => (
    <button type="button" aria-label={`${title}: ${unit.serial}`} onClick={onClick}>
      {title}
    </button>
  );
  const inspection = button(words.inspect, () => run(() => inspect(trial)));
  const isShort = unit.stress_outcome !== "done" || unit.stressed_ms < (trial.duration_ms ?? 0);
  const resumption =
    isShort && unit.cause !== "over_current" && button(words.resume, () => onForm("begin"));

  const actions = {
    first_inspection: inspection,
    ready: button(words.begin, () => onForm("begin")),
    stress: trial.powered
      ? button(words.stop, () => run(() => stop(unit)))
      : button(words.end, () => onForm("end")),
    recovery: [resumption, words.wait(formatDuration(unit.recovery_left_ms))],
    second_inspection: [resumption, inspection],
    done: unit.after_verdict === "undecided" && inspection,
  };
  return <div class="qa-row">{actions[unit.stage]}</div>;
}
