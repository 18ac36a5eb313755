import { request } from "../../api/client";
import { FormDialog } from "../../ui/FormDialog";

interface Props {
  title: string;
  hint: string;
  verb: string;
  path: string;
  onDeleted: () => unknown;
  onClose: () => void;
}

export function ConfirmDelete({ hint, path, onDeleted, ...dialog }: Props) {
  return (
    <FormDialog {...dialog} onSubmit={() => request("DELETE", path).then(onDeleted)}>
      <p>{hint}</p>
    </FormDialog>
  );
}
