import type { ComponentChildren } from "preact";
import type { Attempt, Profile } from "../api/types";
import { Checklist } from "../finding/Checklist";
import {
  type Draft,
  draftAim,
  draftMove,
  draftSize,
  draftStart,
  kindHasPlace,
} from "../finding/draft";
import { FindingForm } from "../finding/FindingForm";
import { PanelMap } from "../map/PanelMap";
import type { Aim } from "../ui/geometry";
import { StepCard } from "./StepCard";

interface Props {
  attempt: Attempt;
  profile: Profile;
  simulated: boolean;
  draft?: Draft;
  onDraft: (draft?: Draft) => void;
  onEntries: () => void;
  /** Stands above the map. */
  children: ComponentChildren;
}

/** The step that is shown: its map or checklist, and beside it its card or a finding's form. */
export function StepView(props: Props) {
  const { attempt, profile, simulated, draft, onDraft, onEntries, children } = props;
  const { screen, steps, kinds } = profile;
  const step = steps[attempt.step ?? 0];
  const likelyKinds =
    step?.kinds.flatMap((name) => kinds.filter((kind) => kind.name === name)) ?? [];
  const firstKind = likelyKinds[0] ?? kinds[0];
  const blank = firstKind && draftStart(firstKind, step);
  const showsChecklist = step?.checklist && !(draft && kindHasPlace(draft.kind));

  function aimAt(aim: Aim) {
    const moved = draft ?? blank;
    if (moved) onDraft(draftMove(moved, screen, aim));
  }

  return (
    <>
      <div class="stack">
        {children}
        {showsChecklist ? (
          <Checklist
            // So that a second checklist starts at its top, and is counted anew.
            key={attempt.step}
            attempt={attempt}
            kinds={likelyKinds}
            opened={draft?.kind}
            onOpen={(kind) => onDraft(draftStart(kind, step))}
          />
        ) : (
          <PanelMap
            attempt={attempt}
            screen={screen}
            simulated={simulated}
            aim={draft && draftAim(draft, screen)}
            onAim={aimAt}
            entry={
              draft && {
                kind: draft.kind,
                size: Number(draft.width_mm),
                onSize: (size) => onDraft(draftSize(draft, size)),
              }
            }
          />
        )}
      </div>
      {draft ? (
        <FindingForm
          attempt={attempt}
          kinds={kinds}
          likelyKinds={step?.checklist ? [] : likelyKinds}
          draft={draft}
          onDraft={onDraft}
          onClose={() => onDraft(undefined)}
        />
      ) : (
        <StepCard
          attempt={attempt}
          profile={profile}
          onAdd={() => onDraft(blank)}
          onEntries={onEntries}
        />
      )}
    </>
  );
}
