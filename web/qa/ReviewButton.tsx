import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { useSession } from "../access/session";
import { useOperatorName } from "../access/useOperatorName";
import { request } from "../api/client";
import { text } from "../messages";
import { Field } from "../ui/Field";
import { FormDialog } from "../ui/FormDialog";
import { DialogButton } from "./DialogButton";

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
  return (
    <DialogButton title={props.title}>
      {(onClose) => <ReviewDialog {...props} onClose={onClose} />}
    </DialogButton>
  );
}

function ReviewDialog(props: Props & { onClose: () => void }) {
  const { title, hint, path, body, reasonOptional, onDone, onClose, children } = props;
  const [by, setBy] = useOperatorName();
  const signedIn = useSession()?.name;
  const [reason, setReason] = useState("");
  const post = () => request("POST", path, { ...body, by: by.trim(), reason }).then(onDone);

  return (
    <FormDialog title={title} verb={text.records.confirm} onSubmit={post} onClose={onClose}>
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
    </FormDialog>
  );
}
