// Faults are drawn from a seed. Each run takes a new one, and SEED=n repeats a run.
import { randomInt } from "node:crypto";

export const SEED = Number(process.env.SEED ?? randomInt(2 ** 31));

/** Gives the test `t` a function that draws a whole number below its argument. */
export function seeded(t) {
  let state = BigInt(SEED);
  t.diagnostic(`SEED=${SEED}`);
  return (bound) => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(state >> 33n) % bound;
  };
}
