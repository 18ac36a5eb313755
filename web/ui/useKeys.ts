import { useLayoutEffect } from "preact/hooks";

/** A key that follows a character this closely may be part of a scanned serial. */
export const SCAN_GAP_MS = 150;

/** Hears every key, wherever the focus is. */
export function useKeys(listener: (event: KeyboardEvent) => void) {
  useLayoutEffect(() => {
    document.addEventListener("keydown", listener);
    return () => document.removeEventListener("keydown", listener);
  });
}

/** Whether the key is the browser's, or meant for a field or a dialog. */
export function keyIsTaken(event: KeyboardEvent): boolean {
  if (event.ctrlKey || event.metaKey || event.altKey) return true;
  return (event.target as Element).closest("input, select, dialog") !== null;
}
