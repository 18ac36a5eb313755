import { useState } from "preact/hooks";
import { attemptFinish, attemptShowStep } from "../api/commands";
import type { Attempt, Profile } from "../api/types";
import { useCommand } from "../api/useCommand";
import type { Draft } from "../finding/draft";
import { EntrySheet } from "../measurement/EntrySheet";
import { Problem } from "../ui/Problem";
import { RunBar } from "./RunBar";
import { StepButtons } from "./StepButtons";
import { StepTrack } from "./StepTrack";
import { StepView } from "./StepView";

interface Props {
  attempt: Attempt;
  profile: Profile;
  simulated: boolean;
}

/** The operator's phase: the steps with their findings, and the values to enter. */
export function Inspection({ attempt, profile, simulated }: Props) {
  const { run, problem } = useCommand();
  const [draft, setDraft] = useState<Draft>();
  // What is typed on the entry sheet. Undefined while the sheet is closed.
  const [typed, setTyped] = useState<string>();
  const entering = typed !== undefined;
  const openEntries = () => setTyped("");

  function showStep(index: number) {
    if (typed) return;
    setTyped(undefined);
    run(() => attemptShowStep(attempt, index));
  }

  const track = <StepTrack attempt={attempt} steps={profile.steps} onStep={showStep} />;
  return (
    <>
      <main class="running">
        {entering ? (
          <EntrySheet attempt={attempt} typed={typed} onTyped={setTyped}>
            {track}
          </EntrySheet>
        ) : (
          <StepView
            attempt={attempt}
            profile={profile}
            simulated={simulated}
            draft={draft}
            onDraft={setDraft}
            onEntries={openEntries}
          >
            {track}
          </StepView>
        )}
      </main>
      <Problem message={problem} />
      <RunBar attempt={attempt}>
        <StepButtons
          attempt={attempt}
          steps={profile.steps}
          locked={draft !== undefined || Boolean(typed)}
          entering={entering}
          onStep={showStep}
          onEntries={openEntries}
          onFinish={() => run(() => attemptFinish(attempt))}
        />
      </RunBar>
    </>
  );
}
