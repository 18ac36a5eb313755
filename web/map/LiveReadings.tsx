import { useEffect, useState } from "preact/hooks";
import { requestJson } from "../api/client";
import type { Attempt } from "../api/types";
import { text } from "../messages";
import { formatAmount, formatLimits, formatMeasured } from "../messages/format";
import { Mark } from "../ui/Mark";

const PERIOD_MS = 1000;

interface Reading {
  rail: string;
  value: number | null;
  unit: string;
  saturated: boolean;
  low: number | null;
  high: number | null;
  limit_pattern: string | null;
}

/** The station reads only for as long as it is asked. */
function useReadings({ id, pattern }: Attempt) {
  const [readings, setReadings] = useState<Reading[]>([]);
  const isLit = pattern !== null;

  useEffect(() => {
    let isWanted = isLit;
    async function ask() {
      if (!isWanted) return;
      const answer = await requestJson<{ readings: Reading[] }>(
        "GET",
        `/attempts/${id}/live`,
      ).catch(() => undefined); // an old value must not pass for a live one
      if (isWanted) setReadings(answer?.readings ?? []);
      setTimeout(ask, PERIOD_MS);
    }
    setReadings([]);
    ask();
    return () => {
      isWanted = false;
    };
  }, [id, isLit]);
  return readings;
}

/** The rails' currents beside their limits. They are for the eye, and decide nothing. */
export function LiveReadings({ attempt }: { attempt: Attempt }) {
  const readings = useReadings(attempt);
  return (
    <ul class="map-strip live" aria-label={text.crosshair.live}>
      {readings.map((reading) => (
        <LiveReading key={reading.rail} reading={reading} pattern={attempt.pattern} />
      ))}
    </ul>
  );
}

function LiveReading({ reading, pattern }: { reading: Reading; pattern: string | null }) {
  const { rail, value, unit, saturated, low, high, limit_pattern } = reading;
  const words = text.crosshair;
  const limits = formatLimits(low, high);
  const isOut = value !== null && (value < (low ?? value) || value > (high ?? value));
  const amount = value !== null && formatAmount(formatMeasured(value, [low, high]), unit);
  const isForOther = limit_pattern !== null && limit_pattern !== pattern;
  return (
    <li class={isOut ? "tone-open" : "tone-neutral"}>
      {isOut && <Mark of="undecided" />}
      <div>
        <strong>{amount ? (saturated ? "≥ " : "") + amount : words.noReading}</strong>
        <small class="soft">
          {rail} <span>{isForOther ? words.limitsOn(limits, limit_pattern) : limits}</span>
        </small>
      </div>
    </li>
  );
}
