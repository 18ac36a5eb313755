import type { Attempt, Measurement } from "../api/types";

/** The measurements that the bench leaves to the operator. */
export function entriesOf({ to_enter, measurements }: Attempt): Measurement[] {
  return measurements.filter(({ name }) => to_enter.includes(name));
}

/** Those that are required and still empty. */
export function entriesMissing(attempt: Attempt): Measurement[] {
  return entriesOf(attempt).filter(({ verdict }) => verdict === "missing");
}

/** Whether finishing now would leave the unit undecided for want of an entry. A fail stays one. */
export function entriesHoldVerdict(attempt: Attempt): boolean {
  return attempt.violations.length === 0 && entriesMissing(attempt).length > 0;
}
