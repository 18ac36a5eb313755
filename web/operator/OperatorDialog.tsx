import { useState } from "preact/hooks";
import { text } from "../messages";
import { Field } from "../ui/Field";
import { FormDialog } from "../ui/FormDialog";

interface Props {
  name: string;
  onName: (name: string) => void;
  onClose: () => void;
}

export function OperatorDialog({ name, onName, onClose }: Props) {
  const [typed, setTyped] = useState(name);

  return (
    <FormDialog
      title={text.operator.label}
      verb={text.operator.save}
      onSubmit={() => onName(typed.trim())}
      onClose={onClose}
    >
      <Field
        label={text.operator.name}
        value={typed}
        onValue={setTyped}
        onFocus={(event) => event.currentTarget.select()}
      />
      <p class="soft">{text.operator.hint}</p>
    </FormDialog>
  );
}
