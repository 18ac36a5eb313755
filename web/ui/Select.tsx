interface Props {
  label: string;
  /** Each value with its title. */
  options: Record<string, string>;
  value: string;
  onValue: (value: string) => void;
}

export function Select({ label, options, value, onValue }: Props) {
  return (
    <label class="field">
      <span class="label">{label}</span>
      <select value={value} onChange={(event) => onValue(event.currentTarget.value)}>
        {Object.entries(options).map(([option, title]) => (
          <option key={option} value={option}>
            {title}
          </option>
        ))}
      </select>
    </label>
  );
}
