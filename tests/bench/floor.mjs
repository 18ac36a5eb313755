// The least time that a unit can take, from a profile's text and the chips' datasheets. Nothing
// here comes from the station's code or from its timing.

/** The nominal time for one sensor's readings, in ms, at the resolution that their size needs. */
const CONVERSION_MS = {
  // 16 averages of 1.1 ms each for shunt and bus, to span two frames (SBOS547)
  ina226: () => 16 * 2 * 1.1,
  // A first look of 10 ms, then 100 ms; 800 ms where steps of 0.08 lx exceed 0.5 % (SBOS681)
  opt3001: ([{ raw }]) => 10 + (raw < 16 ? 800 : 100),
  // Four channels in turn, of 100 ms each (SBOSA84)
  opt4048: () => 4 * 100,
  // One input after another, at the default 128 samples a second (SBAS444)
  ads1115: (readings) => (readings.length * 1000) / 128,
  // High repeatability
  sht3x: () => 15,
};

/** How long these are watched, by their figures' definitions. */
const FLICKER_MS = 250;
const REFRESH_FRAMES = 12;

const sum = (values) => values.reduce((total, value) => total + value, 0);

function groups(items, keyOf) {
  const all = new Map();
  for (const item of items) all.set(keyOf(item), [...(all.get(keyOf(item)) ?? []), item]);
  return [...all.values()];
}

/** The longest chain of least waits through `power.up` or `power.down`. Ramps count for nothing. */
function powerMs(profile, direction) {
  const [, steps] = profile.match(new RegExp(`^  ${direction}:\\n((?:    - .*\\n)+)`, "m"));
  const switched = {};
  let now = 0;
  for (const step of steps.trimEnd().split("\n")) {
    const from = switched[step.match(/after: (\w+)/)?.[1]] ?? now;
    const [, least = 0] = step.match(/wait_ms: (?:t >=? )?([\d.]+)/) ?? [];
    now = Math.max(now, from + Number(least));
    switched[step.match(/switch: (\w+)/)[1]] = now;
  }
  return now;
}

function screenOf(profile) {
  const number = (key) => Number(profile.match(new RegExp(`^ +${key}: ([\\d.]+)`, "m"))[1]);
  const blanking = (way) =>
    sum(
      profile
        .match(new RegExp(`${way}: {(.*)}`))[1]
        .match(/\d+/g)
        .map(Number),
    );
  const pixels =
    (number("columns") + blanking("horizontal")) * (number("rows") + blanking("vertical"));
  return { frameMs: pixels / number("clock_mhz") / 1000, settleMs: number("settle_ms") };
}

function sensorMs(readings, bench, screen) {
  const [{ sensor, quantity }] = readings;
  if (quantity === "flicker") return FLICKER_MS;
  if (quantity === "refresh") return REFRESH_FRAMES * screen.frameMs;
  const [, chip] = bench.match(new RegExp(`"?${sensor}"?: {chip: (\\w+)`));
  return CONVERSION_MS[chip](readings);
}

/**
 * `readings` are a unit's rows of that table, which say what was read on which pattern, and `bench`
 * is the bench file that names their chips. Instruments count for nothing, nor does the off time.
 */
export function floors(profile, bench, readings) {
  const screen = screenOf(profile);
  const steady = readings.filter((reading) => reading.quantity !== "transition");
  const scenes = groups(
    steady,
    ({ pattern, dimmer, dimmed_to }) => `${pattern} ${dimmer} ${dimmed_to}`,
  );
  const conversions = scenes.map((scene) =>
    groups(scene, (reading) => reading.sensor).map((own) => sensorMs(own, bench, screen)),
  );
  const waits =
    powerMs(profile, "up") +
    powerMs(profile, "down") +
    new Set(steady.map((reading) => reading.pattern)).size * screen.frameMs +
    scenes.length * screen.settleMs;
  const edges = (readings.length - steady.length) * (screen.frameMs + screen.settleMs);
  const slowest = sum(conversions.map((times) => Math.max(...times)));

  return {
    /** Each timed edge is one more change of pattern, with no conversion. */
    floor: waits + edges + slowest,
    /** As if response times cost nothing. */
    bare: waits + slowest,
    oneByOne: waits + edges + sum(conversions.flat()),
  };
}
