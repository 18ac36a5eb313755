import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { useSession } from "../access/session";
import { request } from "../api/client";
import { useCommand } from "../api/useCommand";
import { text } from "../messages";
import { useOperatorName } from "../operator/useOperatorName";
import { Dialog } from "../ui/Dialog";
import { Field } from "../ui/Field";
import { Problem } from "../ui/Problem";

interface Props {
  title: string;
  /** What it does, for it cannot be undone. */
  hint: string;
  path: string;
  body?: object;
  reasonOptional?: boolean;
  onDone: () => void;
  children?: ComponentChildren;
}

/** A decision by QA, which is posted with who made it and why. */
export function ReviewButton(props: Props) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        {props.title}…
      </button>
      {open && <ReviewDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

function ReviewDialog(props: Props & { onClose: () => void }) {
  const { title, hint, path, body, reasonOptional, onDone, onClose, children } = props;
  const [by, setBy] = useOperatorName();
  const signedIn = useSession()?.name;
  const [reason, setReason] = useState("");
  const { run, problem } = useCommand();

  function submit(event: Event) {
    event.preventDefault();
    run(async () => {
      await request("POST", path, { ...body, by: by.trim(), reason });
      onClose();
      onDone();
    });
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        <p>{hint}</p>
        {children}
        <Field
          label={text.qa.reason}
          placeholder={reasonOptional ? text.optional : undefined}
          required={!reasonOptional}
          value={reason}
          onValue={setReason}
        />
        {!signedIn && <Field label={text.operator.name} value={by} onValue={setBy} />}
        <Problem message={problem} />
        <div class="actions">
          <button type="button" onClick={onClose}>
            {text.cancel}
          </button>
          <button type="submit" class="primary">
            {text.records.confirm}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
