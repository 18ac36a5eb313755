import { useState } from "preact/hooks";
import { attemptFinish, attemptShowStep, findingRemove } from "../api/commands";
import type { Attempt, Profile } from "../api/types";
import { useCommand } from "../api/useCommand";
import { type Draft, draftAim, draftMove, draftStart } from "../finding/draft";
import { FindingForm } from "../finding/FindingForm";
import type { Aim } from "../map/geometry";
import { PanelMap } from "../map/PanelMap";
import { Problem } from "../ui/Problem";
import { RunBar } from "./RunBar";
import { StepButtons } from "./StepButtons";
import { StepCard } from "./StepCard";
import { StepTrack } from "./StepTrack";

interface Props {
  attempt: Attempt;
  profile: Profile;
  simulated: boolean;
}

/** The operator's phase: the steps, the map and the findings. */
export function Inspection({ attempt, profile, simulated }: Props) {
  const { run, problem } = useCommand();
  const [draft, setDraft] = useState<Draft>();
  const { screen, steps, kinds } = profile;
  const step = steps[attempt.step ?? 0];
  const likelyKinds =
    step?.kinds.flatMap((name) => kinds.filter((kind) => kind.name === name)) ?? [];
  const firstKind = likelyKinds[0] ?? kinds[0];
  const blank = firstKind && draftStart(firstKind, attempt.pattern);
  const showStep = (index: number) => run(() => attemptShowStep(attempt, index));

  function aimAt(aim: Aim) {
    const moved = draft ?? blank;
    if (moved) setDraft(draftMove(moved, screen, aim));
  }

  return (
    <>
      <main class="running">
        <div class="stack">
          <StepTrack attempt={attempt} steps={steps} onStep={showStep} />
          <PanelMap
            attempt={attempt}
            screen={screen}
            simulated={simulated}
            aim={draft && draftAim(draft, screen)}
            onAim={aimAt}
          />
        </div>
        {draft ? (
          <FindingForm
            attempt={attempt}
            kinds={kinds}
            likelyKinds={likelyKinds}
            draft={draft}
            onDraft={setDraft}
            onClose={() => setDraft(undefined)}
          />
        ) : (
          <StepCard
            attempt={attempt}
            profile={profile}
            onAdd={() => setDraft(blank)}
            onUndo={(finding) => run(() => findingRemove(attempt, finding))}
          />
        )}
      </main>
      <Problem message={problem} />
      <RunBar attempt={attempt}>
        <StepButtons
          attempt={attempt}
          steps={steps}
          locked={draft !== undefined}
          onStep={showStep}
          onFinish={() => run(() => attemptFinish(attempt))}
        />
      </RunBar>
    </>
  );
}
