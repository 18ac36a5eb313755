import { useState } from "preact/hooks";
import { text } from "../messages";
import { Dialog } from "../ui/Dialog";
import { Field } from "../ui/Field";

interface Props {
  name: string;
  onName: (name: string) => void;
  onClose: () => void;
}

export function OperatorDialog({ name, onName, onClose }: Props) {
  const [typed, setTyped] = useState(name);

  function save(event: Event) {
    event.preventDefault();
    onName(typed.trim());
    onClose();
  }

  return (
    <Dialog title={text.operator.label} onClose={onClose}>
      <form class="stack" onSubmit={save}>
        <Field
          label={text.operator.name}
          value={typed}
          onValue={setTyped}
          onFocus={(event) => event.currentTarget.select()}
        />
        <p class="soft">{text.operator.hint}</p>
        <div class="actions">
          <button type="button" onClick={onClose}>
            {text.cancel}
          </button>
          <button type="submit" class="primary">
            {text.operator.save}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
