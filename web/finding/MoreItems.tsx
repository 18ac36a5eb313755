import type { RefObject } from "preact";
import { useEffect, useState } from "preact/hooks";
import { text } from "../messages";

const SLACK_PX = 2;

/** How many of its buttons are not wholly in view yet. Undefined if the list does not scroll. */
function countBelow(list: HTMLElement): number | undefined {
  const foot = list.getBoundingClientRect().bottom + SLACK_PX;
  const isBelow = (item: Element) => item.getBoundingClientRect().bottom > foot;
  if (list.scrollHeight <= list.clientHeight + SLACK_PX) return undefined;
  return [...list.querySelectorAll("button")].filter(isBelow).length;
}

/**
 * Says that a checklist goes on, since an item that nobody sees passes, and turns its page.
 * At the end it stays, or one tap too many would mark the item that had taken its place.
 */
export function MoreItems({ list }: { list: RefObject<HTMLElement> }) {
  const [below, setBelow] = useState<number>();

  useEffect(() => {
    const items = list.current as HTMLElement;
    const count = () => setBelow(countBelow(items));
    const observer = new ResizeObserver(count);
    for (const element of [items, ...items.children]) observer.observe(element);
    items.addEventListener("scroll", count);
    return () => {
      observer.disconnect();
      items.removeEventListener("scroll", count);
    };
  }, []);

  function turn() {
    const items = list.current as HTMLElement;
    // A little less than a page, so that a row which was cut off is then whole.
    items.scrollTop = below ? items.scrollTop + 0.75 * items.clientHeight : 0;
  }

  if (below === undefined) return null;
  return (
    <button
      type="button"
      class={below ? "more-items due" : "more-items"}
      data-repeats
      onClick={turn}
    >
      {below ? text.checklist.more(below) : text.checklist.toTop}
    </button>
  );
}
