import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { text } from "../messages";
import { keyIsTaken, useKeys } from "../ui/useKeys";
import { useScanner } from "../ui/useScanner";

/** Holds the focus, and takes it back, so that a scan never goes astray. */
export function ScanField({ onScan }: { onScan: (serial: string) => void }) {
  const input = useRef<HTMLInputElement>(null);
  const focus = () => input.current?.focus();

  useScanner(onScan);
  useLayoutEffect(focus, []);
  useEffect(() => {
    // Deferred, because a dialog that is being closed holds the focus until it has gone.
    const refocus = () => setTimeout(focus);
    const events = ["click", "submit", "close"];
    for (const name of events) document.addEventListener(name, refocus, true);
    return () => {
      for (const name of events) document.removeEventListener(name, refocus, true);
    };
  }, []);
  useKeys((event) => {
    if (/^\S$/u.test(event.key) && !keyIsTaken(event)) focus();
  });

  // The field is emptied even if the serial is refused, or the next scan would be added to it.
  function submit(event: Event) {
    event.preventDefault();
    if (!input.current) return;
    const serial = input.current.value.trim();
    input.current.value = "";
    if (serial) onScan(serial);
  }

  function submitOnTab(event: KeyboardEvent) {
    if (event.defaultPrevented) return;
    if (event.key === "Tab" && !event.shiftKey && input.current?.value) submit(event);
  }

  return (
    <form class="scan" onSubmit={submit}>
      <input
        ref={input}
        aria-label={text.scan.label}
        placeholder={text.scan.placeholder}
        data-scan="submits"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        onKeyDown={submitOnTab}
      />
      <button type="submit" class="primary">
        {text.scan.start}
      </button>
    </form>
  );
}
