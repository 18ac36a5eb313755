import type { Attempt, DefectClass, Measurement } from "../api/types";

const CLASSES: (DefectClass | null)[] = [null, "minor", "major", "critical"];

/** The measurements that the bench leaves to the operator. */
export function entriesOf({ to_enter, measurements }: Attempt): Measurement[] {
  return measurements.filter(({ name }) => to_enter.includes(name));
}

/** Those that are required and still empty. */
export function entriesMissing(attempt: Attempt): Measurement[] {
  return entriesOf(attempt).filter(({ verdict }) => verdict === "missing");
}

/** Whether an entry is missing, and the unit does not fail so badly that it makes no difference. */
export function entriesHoldVerdict(attempt: Attempt): boolean {
  const worst = CLASSES.indexOf(attempt.class);
  const isOpen = attempt.questions.some((question) => CLASSES.indexOf(question.class) > worst);
  return entriesMissing(attempt).length > 0 && (attempt.class === null || isOpen);
}
