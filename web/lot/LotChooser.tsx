import type { Lot } from "../api/types";
import { text } from "../messages";
import { LotForm } from "./LotForm";
import { LotList } from "./LotList";
import "./lot.css";

interface Props {
  current: Lot | null;
  operator: string;
  onDone: () => void;
}

export function LotChooser({ current, operator, onDone }: Props) {
  return (
    <>
      <main class="lot-chooser">
        <LotForm operator={operator} onDone={onDone} />
        <LotList onDone={onDone} />
      </main>
      {current && (
        <footer class="bar">
          <button type="button" onClick={onDone}>
            <span class="clip">{text.lot.back(current.lot)}</span>
          </button>
        </footer>
      )}
    </>
  );
}
