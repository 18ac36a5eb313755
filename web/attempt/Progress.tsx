import type { Attempt, Profile } from "../api/types";
import { PanelMap } from "../map/PanelMap";
import { Measurements } from "../measurement/Measurements";
import { text } from "../messages";
import { Problem } from "../ui/Problem";
import { RunBar } from "./RunBar";
import { Warnings } from "./Warnings";

interface Props {
  attempt: Attempt;
  profile?: Profile;
  simulated: boolean;
  problem?: string;
}

/** The phases in which the station works and the operator watches. */
export function Progress({ attempt, profile, simulated, problem }: Props) {
  const phases = Object.entries(text.attempt.phases);
  const current = phases.findIndex(([phase]) => phase === attempt.phase);
  return (
    <>
      <main class="running">
        <div class="stack">
          <ol class="track phases">
            {phases.map(([phase, title], index) => (
              <li
                key={phase}
                class={index < current ? "done" : ""}
                aria-current={index === current}
              >
                {title}
              </li>
            ))}
          </ol>
          {profile && <PanelMap attempt={attempt} screen={profile.screen} simulated={simulated} />}
        </div>
        <section class="card">
          <div>
            <h1 class="headline">{phases[current]?.[1]}</h1>
            <p class="lead">{text.attempt.keepPlugged}</p>
          </div>
          <div class="stack scroll">
            <Problem message={problem} />
            <Warnings attempt={attempt} />
            <Measurements measurements={attempt.measurements} />
          </div>
        </section>
      </main>
      <RunBar attempt={attempt} />
    </>
  );
}
