import type { ComponentChildren } from "preact";
import { useCommand } from "../api/useCommand";
import { text } from "../messages";
import { Dialog } from "./Dialog";
import { Problem } from "./Problem";

interface Props {
  title: string;
  verb: string;
  /** The class that lays its fields out. */
  layout?: string;
  onSubmit: () => unknown;
  onClose: () => void;
  children: ComponentChildren;
}

/** Closes once `onSubmit` has succeeded. Otherwise it says why not, and keeps what was typed. */
export function FormDialog({ title, verb, layout = "stack", onSubmit, onClose, children }: Props) {
  const { run, problem } = useCommand();

  function submit(event: Event) {
    event.preventDefault();
    run(async () => {
      await onSubmit();
      onClose();
    });
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <form class={layout} onSubmit={submit}>
        {children}
        <Problem message={problem} />
        <div class="actions">
          <button type="button" onClick={onClose}>
            {text.cancel}
          </button>
          <button type="submit" class="primary">
            {verb}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
