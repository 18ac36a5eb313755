import type { InputHTMLAttributes } from "preact";

interface Props extends InputHTMLAttributes<HTMLInputElement> {
  label: string;
  value: string;
  onValue: (value: string) => void;
}

export function Field({ label, onValue, ...input }: Props) {
  return (
    <label class="field">
      <span class="label">{label}</span>
      <input
        autocomplete="off"
        spellcheck={false}
        onInput={(event) => onValue(event.currentTarget.value)}
        {...input}
      />
    </label>
  );
}
