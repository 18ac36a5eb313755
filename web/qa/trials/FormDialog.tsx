import type { ComponentChildren } from "preact";
import { useCommand } from "../../api/useCommand";
import { text } from "../../messages";
import { Dialog } from "../../ui/Dialog";
import { Problem } from "../../ui/Problem";

interface Props {
  title: string;
  action: string;
  onSubmit: () => Promise<unknown>;
  onClose: () => void;
  children: ComponentChildren;
}

/** Closes once its command has worked. Until then it keeps what was typed. */
export function FormDialog({ title, action, onSubmit, onClose, children }: Props) {
  const { run, problem } = useCommand();

  function submit(event: Event) {
    event.preventDefault();
    run(() => onSubmit().then(onClose));
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <form class="trial-form" onSubmit={submit}>
        {children}
        <Problem message={problem} />
        <div class="actions">
          <button type="button" onClick={onClose}>
            {text.trials.cancel}
          </button>
          <button type="submit" class="primary">
            {action}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
