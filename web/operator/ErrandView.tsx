import { stationStop } from "../api/commands";
import { StopBar } from "../attempt/StopBar";
import { text } from "../messages";

/** While the bench has a job other than a unit's test, such as a held pattern or a trial's stress. */
export function ErrandView({ panel, stopKey }: { panel: string; stopKey: string }) {
  return (
    <>
      <main>
        <section class="card ready">
          <h1 class="headline">{text.errand.busy}</h1>
          <p class="lead">{text.errand.hint}</p>
        </section>
      </main>
      <StopBar onStop={() => stationStop(stopKey)}>
        <p class="lead">{panel}</p>
      </StopBar>
    </>
  );
}
