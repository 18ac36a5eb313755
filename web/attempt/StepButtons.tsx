import { useRef } from "preact/hooks";
import type { Attempt, Step } from "../api/types";
import { text } from "../messages";
import { keyIsTaken, useKeys } from "../ui/useKeys";

// A space that follows a character this closely is part of a scanned serial.
const SCAN_GAP_MS = 150;

interface Props {
  attempt: Attempt;
  steps: Step[];
  /** A finding is being entered, and would be lost. */
  locked: boolean;
  onStep: (index: number) => void;
  onFinish: () => void;
}

/** Back, and the one big button that leads through the steps to the end. */
export function StepButtons({ attempt, steps, locked, onStep, onFinish }: Props) {
  const current = attempt.step ?? 0;
  // After the last step come those that were skipped.
  const following = current + 1 < steps.length ? current + 1 : attempt.seen.indexOf(false);
  const next = steps[following];
  const waiting = locked || attempt.next_step !== null;
  const forward = () => (next ? onStep(following) : onFinish());
  const back = () => current > 0 && onStep(current - 1);
  const lastCharacter = useRef(Number.NEGATIVE_INFINITY);

  // Enter is not used, because every scanner sends it.
  useKeys((event) => {
    const scanned = event.timeStamp - lastCharacter.current < SCAN_GAP_MS;
    if (/^\S$/u.test(event.key)) lastCharacter.current = event.timeStamp;
    if (keyIsTaken(event)) return;
    if (scanned) return event.preventDefault();
    if (waiting || event.repeat) return;
    if (event.key === " " && !(event.target instanceof HTMLButtonElement)) forward();
    if (event.key === "ArrowRight" && next) forward();
    if (event.key === "ArrowLeft") back();
  });

  return (
    <>
      {next && attempt.can_finish && (
        <button type="button" disabled={waiting} onClick={onFinish}>
          {text.steps.finishNow}
        </button>
      )}
      <button type="button" disabled={waiting || current === 0} onClick={back}>
        {text.steps.back}
      </button>
      <button type="button" class="primary forward" disabled={waiting} onClick={forward}>
        <span class="clip">{next ? text.steps.next(next.title) : text.steps.finish}</span>
        <kbd>{text.steps.key}</kbd>
      </button>
    </>
  );
}
