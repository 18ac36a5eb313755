import { useState } from "preact/hooks";
import { attemptStart } from "../api/commands";
import type { Lot, Profile, Station } from "../api/types";
import { useCommand } from "../api/useCommand";
import { Result } from "../attempt/Result";
import { Draw } from "../lot/Draw";
import { LotPanel } from "../lot/LotPanel";
import { text } from "../messages";
import { SimulatedUnits } from "../simulator/SimulatedUnits";
import { Dialog } from "../ui/Dialog";
import { Problem } from "../ui/Problem";
import { ScanField } from "./ScanField";

interface Props {
  station: Station;
  lot: Lot;
  profile?: Profile;
  operator: string;
  onChangeLot: () => void;
}

/** Between two units: the last verdict, the lot, and the field for the next serial. */
export function Idle({ station, lot, profile, operator, onChangeLot }: Props) {
  const { attempt, simulated } = station;
  const { run, problem } = useCommand();
  const [picking, setPicking] = useState(false);

  function start(serial: string) {
    setPicking(false);
    run(() => attemptStart(lot, serial, operator));
  }

  return (
    <>
      <main class="idle">
        {attempt ? (
          <Result attempt={attempt} profile={profile} />
        ) : lot.closed_at ? (
          <section class="card ready">
            <h1 class="headline">{text.lot.closedTitle}</h1>
          </section>
        ) : (
          <section class="card ready">
            <h1 class="headline">{text.scan.ready}</h1>
            {simulated ? (
              <SimulatedUnits onPick={start} />
            ) : (
              <p class="lead">{text.scan.readyHint}</p>
            )}
          </section>
        )}
        <LotPanel lot={lot} attempt={attempt} onChange={onChangeLot} />
      </main>
      <Problem message={problem} />
      {lot.closed_at ? (
        <footer class="bar">
          <p class="lead spacer">{text.lot.closedHint}</p>
          <button type="button" class="primary" onClick={onChangeLot}>
            {text.lot.another}
          </button>
        </footer>
      ) : (
        <footer class="bar">
          <Draw lot={lot} />
          <ScanField onScan={start} />
          {simulated && attempt && (
            <button type="button" onClick={() => setPicking(true)}>
              {text.simulator.units}
            </button>
          )}
        </footer>
      )}
      {picking && (
        <Dialog title={text.simulator.units} onClose={() => setPicking(false)}>
          <SimulatedUnits onPick={start} />
          <div class="actions">
            <button type="button" onClick={() => setPicking(false)}>
              {text.close}
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}
