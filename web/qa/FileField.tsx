interface Props {
  label: string;
  accept: string;
  onFile: (file?: File) => void;
}

export function FileField({ label, accept, onFile }: Props) {
  return (
    <label class="field qa-file">
      <span class="label">{label}</span>
      <input
        type="file"
        accept={accept}
        // Or else a file that has been mended could not be chosen again.
        onClick={(event) => {
          event.currentTarget.value = "";
          onFile(undefined);
        }}
        onChange={(event) => onFile(event.currentTarget.files?.[0])}
      />
    </label>
  );
}
