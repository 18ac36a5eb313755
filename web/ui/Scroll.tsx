import type { ComponentChildren } from "preact";

interface Props {
  class?: string;
  children: ComponentChildren;
}

/** A part that may overflow and hold no control. It takes the focus, so that keys can scroll it. */
export function Scroll({ class: classes = "", children }: Props) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: WCAG 2.1.1 asks for it where text scrolls
    <div class={`scroll ${classes}`} tabIndex={0}>
      {children}
    </div>
  );
}
