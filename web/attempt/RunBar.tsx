import type { ComponentChildren } from "preact";
import { attemptAbort } from "../api/commands";
import type { Attempt } from "../api/types";
import { useCommand } from "../api/useCommand";
import { text } from "../messages";
import { KeyButton } from "../ui/KeyButton";
import { Mark } from "../ui/Mark";
import { Problem } from "../ui/Problem";
import "./attempt.css";

/** The foot of the page while a unit runs. Stop keeps its place, and waits for no other command. */
export function RunBar({ attempt, children }: { attempt: Attempt; children?: ComponentChildren }) {
  const { run, problem } = useCommand();
  return (
    <>
      <Problem message={problem} />
      <footer class="bar">
        <KeyButton shortcut="F9" class="stop" onPress={() => run(() => attemptAbort(attempt))}>
          <Mark of="aborted" />
          {text.attempt.stop}
        </KeyButton>
        <div class="unit">
          <span class="label">
            {attempt.attempt > 1 ? text.attempt.number(attempt.attempt) : text.scan.label}
          </span>
          <strong class="serial">{attempt.serial}</strong>
        </div>
        {children}
      </footer>
    </>
  );
}
