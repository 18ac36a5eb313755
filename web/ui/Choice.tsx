interface Props {
  label: string;
  /** Each value with its title. */
  options: Record<string, string>;
  value: string;
  onValue: (value: string) => void;
}

/** One of a few, as a row of buttons. */
export function Choice({ label, options, value, onValue }: Props) {
  return (
    <fieldset class="field">
      <legend class="label">{label}</legend>
      <div class="segments">
        {Object.entries(options).map(([option, title]) => (
          <button
            key={option}
            type="button"
            aria-pressed={option === value}
            onClick={() => onValue(option)}
          >
            {title}
          </button>
        ))}
      </div>
    </fieldset>
  );
}
