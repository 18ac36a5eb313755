import { attemptFinish, attemptShowStep } from "../api/commands";
import type { Attempt, Profile } from "../api/types";
import { useCommand } from "../api/useCommand";
import { useStored } from "../base/storage";
import { useDraft } from "../finding/useDraft";
import { EntrySheet } from "../measurement/EntrySheet";
import { entriesMissing } from "../measurement/entries";
import { Problem } from "../ui/Problem";
import { useDimming } from "../ui/theme";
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
  const [draft, setDraft] = useDraft(attempt, profile.kinds);
  // What is typed on the entry sheet. Undefined while the sheet is closed.
  const [typed, setTyped] = useStored<string>("typed", attempt.uuid);
  const [entryName, setEntryName] = useStored<string>("entry", attempt.uuid);
  const entering = typed !== undefined;
  useDimming(profile.steps[attempt.next_step ?? attempt.step ?? 0]?.dark ?? false);

  function openEntries() {
    setEntryName(entriesMissing(attempt)[0]?.name);
    setTyped("");
  }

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
          <EntrySheet
            attempt={attempt}
            name={entryName}
            onName={setEntryName}
            typed={typed}
            onTyped={setTyped}
          >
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
