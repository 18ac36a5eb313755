import type { Kind } from "../api/types";
import { text } from "../messages";

// With the list, these fill three rows, which is what the smallest screen has room for.
const BUTTONS_MAX = 8;

interface Props {
  kinds: Kind[];
  likely: Kind[];
  value: Kind;
  onValue: (kind: Kind) => void;
}

/** Buttons for the kinds that are likeliest at this step, and a list of all the others. */
export function KindPicker({ kinds, likely, value, onValue }: Props) {
  const others = [...likely.slice(BUTTONS_MAX), ...kinds.filter((kind) => !likely.includes(kind))];
  const isOther = others.includes(value);

  function choose(name: string) {
    const kind = others.find((other) => other.name === name);
    if (kind) onValue(kind);
  }

  return (
    <fieldset class="kinds" aria-label={text.findings.kind}>
      {likely.slice(0, BUTTONS_MAX).map((kind) => (
        <button
          key={kind.name}
          type="button"
          aria-pressed={kind === value}
          onClick={() => onValue(kind)}
        >
          {kind.title}
        </button>
      ))}
      {others.length > 0 && (
        <select
          class={isOther ? "chosen" : ""}
          aria-label={text.findings.otherKind}
          value={isOther ? value.name : ""}
          // A typed letter chooses an option, and the letter may be a scan's.
          onKeyDown={(event) => /^\S$/u.test(event.key) && event.preventDefault()}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          <option value="" disabled>
            {text.findings.otherKind}
          </option>
          {others.map((kind) => (
            <option key={kind.name} value={kind.name}>
              {kind.title}
            </option>
          ))}
        </select>
      )}
    </fieldset>
  );
}
