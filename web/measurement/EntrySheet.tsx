import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { measurementEnter } from "../api/commands";
import type { Attempt, Measurement } from "../api/types";
import { useCommand } from "../api/useCommand";
import { text } from "../messages";
import {
  formatAmount,
  formatLimits,
  formatList,
  formatNumber,
  formatUnit,
} from "../messages/format";
import { Mark, toneClass } from "../ui/Mark";
import { Problem } from "../ui/Problem";
import { keyIsTaken, useKeys } from "../ui/useKeys";
import { entriesHoldVerdict, entriesMissing, entriesOf } from "./entries";
import { Keypad } from "./Keypad";
import "./entry.css";

interface Props {
  attempt: Attempt;
  /** That of the chosen measurement. */
  name?: string;
  onName: (name: string) => void;
  /** The digits that are not yet saved. */
  typed: string;
  onTyped: (typed: string) => void;
  /** Stands above the list. */
  children: ComponentChildren;
}

/** The values that the operator reads off an instrument: their list, and a keypad for one. */
export function EntrySheet({ attempt, name, onName, typed, onTyped, children }: Props) {
  const { run, problem } = useCommand();
  const entries = entriesOf(attempt);
  const missing = entriesMissing(attempt);
  const chosen = entries.find((entry) => entry.name === name) ?? entries[0];

  /** Saves what is typed on the way, as leaving a field would keep it. */
  const moveTo = (next?: Measurement) =>
    run(async () => {
      if (chosen && typed) await measurementEnter(attempt, chosen, typed);
      onTyped("");
      if (next) onName(next.name);
    });
  const index = chosen ? entries.indexOf(chosen) : 0;

  useKeys((event) => {
    const move = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!move || keyIsTaken(event)) return;
    event.preventDefault();
    moveTo(entries[index + move]);
  });

  if (!chosen) return null;
  const clear = () => run(() => measurementEnter(attempt, chosen, null));
  return (
    <>
      <div class="stack">
        {children}
        <section class="card sheet" aria-label={text.entry.title}>
          <div class="rows scroll">
            {entries.map((entry) => (
              <Row key={entry.name} entry={entry} chosen={entry === chosen} onChoose={moveTo} />
            ))}
          </div>
          {entriesHoldVerdict(attempt) && (
            <p class="notice tone-open" role="status">
              <Mark of="undecided" />
              {text.entry.wouldBeUndecided(missing.length)}
            </p>
          )}
        </section>
      </div>
      <section class="card entry">
        <div>
          <h1 class="title">{chosen.title}</h1>
          <p class="soft">{limitsText(chosen)}</p>
        </div>
        <output aria-label={chosen.title}>
          <span class={typed ? "" : "soft"}>{typed || valueText(chosen)}</span>
          <small class="soft">{formatUnit(chosen.unit)}</small>
        </output>
        <Problem message={problem} />
        <Keypad
          typed={typed}
          onTyped={onTyped}
          onSave={() => moveTo(entries.slice(index + 1).find(({ value }) => value === null))}
          onClear={chosen.value === null ? undefined : clear}
        />
      </section>
    </>
  );
}

interface RowProps {
  entry: Measurement;
  chosen: boolean;
  onChoose: (entry: Measurement) => void;
}

function Row({ entry, chosen, onChoose }: RowProps) {
  const { title, value, unit, verdict } = entry;
  const row = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    if (chosen) row.current?.scrollIntoView({ block: "nearest" });
  }, [chosen]);

  return (
    <button
      ref={row}
      type="button"
      class={`${verdict} ${toneClass(verdict)}`}
      aria-current={chosen}
      onClick={() => onChoose(entry)}
    >
      <Mark of={verdict} label={text.measurements.verdicts[verdict]} />
      <span>
        {title}
        <small class="soft">
          {formatList(
            limitsText(entry),
            verdict === "off_condition" && text.measurements.offCondition,
          )}
        </small>
      </span>
      {value === null ? (
        <small class="soft">{verdict === "missing" ? text.entry.required : text.optional}</small>
      ) : (
        formatAmount(valueText(entry), unit)
      )}
    </button>
  );
}

const valueText = ({ value }: Measurement) => (value === null ? "" : formatNumber(value, 9));

function limitsText({ low, high, unit, house_limit }: Measurement): string {
  const limits = formatLimits(low, high);
  if (!limits) return text.entry.noLimit;
  return formatList(formatAmount(limits, unit), house_limit && text.measurements.houseLimit);
}
