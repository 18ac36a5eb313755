import { text } from "../../messages";

/** Rounded down, so that a stress never looks longer than it was. */
export function formatDuration(ms: number): string {
  const minutes = Math.floor(ms / 60_000);
  if (minutes === 0) return text.trials.seconds(Math.floor(ms / 1000));
  return text.trials.hoursMinutes(Math.floor(minutes / 60), minutes % 60);
}
