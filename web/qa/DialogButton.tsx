import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

interface Props {
  title: string;
  children: (onClose: () => void) => ComponentChildren;
}

export function DialogButton({ title, children }: Props) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        {title}…
      </button>
      {open && children(() => setOpen(false))}
    </>
  );
}
