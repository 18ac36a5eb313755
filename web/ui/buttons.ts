const onButton = (event: Event) => (event.target as Element).closest("button") !== null;

/** Makes every button of the page safe for a scanner and for gloves. */
export function buttonsGuard() {
  // A pressed button must not keep the focus, or the Enter that ends a scan would press it again.
  document.addEventListener("mousedown", (event) => {
    if (onButton(event)) event.preventDefault();
  });

  // The second half of a double press would skip a step, or hit what has taken the button's place.
  // Where one key twice is meant, as on a keypad, `data-repeats` says so.
  function dropRepeat(event: MouseEvent) {
    if (event.detail < 2 || !onButton(event)) return;
    if ((event.target as Element).closest("[data-repeats]")) return;
    event.preventDefault();
    event.stopPropagation();
  }
  document.addEventListener("click", dropRepeat, true);
}
