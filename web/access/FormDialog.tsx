import type { ComponentChildren } from "preact";
import { request } from "../api/client";
import { useCommand } from "../api/useCommand";
import { text } from "../messages";
import { Dialog } from "../ui/Dialog";
import { Problem } from "../ui/Problem";

interface Props {
  title: string;
  verb: string;
  onSubmit: () => Promise<unknown>;
  onClose: () => void;
  children: ComponentChildren;
}

/** Closes once `onSubmit` has succeeded, and otherwise says why it has not. */
export function FormDialog({ title, verb, onSubmit, onClose, children }: Props) {
  const { run, problem } = useCommand();

  function submit(event: Event) {
    event.preventDefault();
    run(() => onSubmit().then(onClose));
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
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

interface DeleteProps extends Pick<Props, "title" | "verb" | "onClose"> {
  hint: string;
  path: string;
  onDeleted: () => unknown;
}

export function ConfirmDelete({ hint, path, onDeleted, ...dialog }: DeleteProps) {
  return (
    <FormDialog {...dialog} onSubmit={() => request("DELETE", path).then(onDeleted)}>
      <p>{hint}</p>
    </FormDialog>
  );
}
