import type { Attempt, Step } from "../api/types";
import { entriesHoldVerdict, entriesMissing } from "../measurement/entries";
import { text } from "../messages";
import { Mark } from "../ui/Mark";
import { keyIsTaken, useKeys } from "../ui/useKeys";

interface Props {
  attempt: Attempt;
  steps: Step[];
  /** A finding or a value is being entered, and would be lost. */
  locked: boolean;
  /** The entry sheet stands in place of the step. */
  entering: boolean;
  onStep: (index: number) => void;
  onEntries: () => void;
  onFinish: () => void;
}

/** Back, and the one big button that leads through the steps to the end. */
export function StepButtons(props: Props) {
  const { attempt, steps, locked, entering, onStep, onEntries, onFinish } = props;
  const current = attempt.step ?? 0;
  // After the last step come those that were skipped.
  const onward = current + 1 < steps.length ? current + 1 : attempt.seen.indexOf(false);
  const following = attempt.resting ? current : onward;
  const next = steps[following];
  const waiting = locked || attempt.next_step !== null;
  const previous = entering ? current : current - 1;
  const back = () => previous >= 0 && onStep(previous);
  // Required values come before the end, and the step key never leads past them.
  const isHeld = entriesHoldVerdict(attempt);
  const givesUp = isHeld && entering && !next;
  const finish = isHeld && !entering ? onEntries : onFinish;
  const forward = next ? () => onStep(following) : finish;
  const ending = isHeld ? text.entry.due(entriesMissing(attempt).length) : text.steps.finish;
  const label = next ? text.steps.next(next.title) : ending;

  // Enter is not used, because every scanner sends it.
  useKeys((event) => {
    if (keyIsTaken(event)) return;
    // Tab has led to a button, which would take Space for itself.
    if (event.key === "Escape" && event.target instanceof HTMLButtonElement) event.target.blur();
    if (waiting || event.repeat) return;
    if (event.key === " " && !(event.target instanceof HTMLButtonElement) && !givesUp) forward();
    if (event.key === "ArrowRight" && next) forward();
    if (event.key === "ArrowLeft") back();
  });

  return (
    <>
      {next && attempt.can_finish && (
        <button type="button" disabled={waiting} onClick={finish}>
          {text.steps.finishNow}
        </button>
      )}
      <button type="button" disabled={waiting || previous < 0} onClick={back}>
        {text.steps.back}
      </button>
      {givesUp ? (
        <button type="button" class="forward" disabled={waiting} onClick={onFinish}>
          {text.steps.finishUndecided}
          <Mark of="undecided" />
        </button>
      ) : (
        <button type="button" class="primary forward" disabled={waiting} onClick={forward}>
          <span class="clip">{attempt.resting ? text.steps.wake : label}</span>
          <kbd>{text.steps.key}</kbd>
        </button>
      )}
    </>
  );
}
