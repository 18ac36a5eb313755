import type { ButtonHTMLAttributes } from "preact";
import { DOUBLE_PRESS_MS } from "./buttons";
import { useKeys } from "./useKeys";

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  /** A function key, since a letter might be the start of a scan. */
  shortcut: `F${number}`;
  onPress: () => void;
}

// Not a button's own: the second press may find another button in its place.
const pressedAt = new Map<string, number>();

/** A button that a key presses wherever the focus is, and that shows which. */
export function KeyButton({ shortcut, onPress, children, ...button }: Props) {
  useKeys((event) => {
    if (event.key !== shortcut || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    const isDouble =
      event.timeStamp - (pressedAt.get(shortcut) ?? Number.NEGATIVE_INFINITY) < DOUBLE_PRESS_MS;
    pressedAt.set(shortcut, event.timeStamp);
    if (!event.repeat && !isDouble) onPress();
  });
  return (
    <button type="button" aria-keyshortcuts={shortcut} onClick={onPress} {...button}>
      {children}
      <span class="shortcut" aria-hidden="true">
        <kbd>{shortcut}</kbd>
      </span>
    </button>
  );
}
