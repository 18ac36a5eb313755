// A unit's automatic steps on the real clock and the simulated bench, which takes every figure of
// the profile, optional ones too. The time is the record's `duration_ms`, from before the sensors
// are identified until the last rail is off: the median of a lot's first three units, which have
// the most to measure. The operator's swap between units is as long as the longest off time.
// floor.mjs works out what it is set against.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT, sql, startStation } from "../e2e/support.mjs";
import { floors } from "./floor.mjs";
import { median } from "./support.mjs";

const PANELS = ["LTTD1024768150-L4", "MI0840KT-3", "9928DPTL070H-01"];
const UNITS = 3;
const SWAP_MS = 1000;

async function runUnit(station, lot, serial) {
  await sleep(SWAP_MS);
  const started = await station.api("POST", "/attempts", { lot_id: lot.id, serial, findings: [] });
  assert.equal(started.status, 202, JSON.stringify(started.body));

  for (;;) {
    await sleep(500);
    const { attempt } = (await station.api("GET", "/station")).body;
    if (attempt.phase !== "ended") continue;
    assert.equal(attempt.verdict, "pass", attempt.reason);
    assert.deepEqual(
      attempt.measurements.filter(({ value }) => value === null),
      [],
    );
    return;
  }
}

async function runLot(bench, panel) {
  const station = await startStation(bench, { realTime: true });
  const { body: lot } = await station.api("POST", "/lots", { panel, lot: "L", lot_size: 1000 });
  for (let unit = 1; unit <= UNITS; unit++) await runUnit(station, lot, `U${unit}`);
  await station.stop();
  return station.db;
}

export default async function measure({ report, after }) {
  for (const panel of PANELS) {
    const db = await runLot({ after }, panel);
    const ms = median(sql(db, "SELECT duration_ms FROM outcomes").map((row) => row.duration_ms));
    const [{ bench }] = sql(db, "SELECT text AS bench FROM files JOIN outcomes ON id = bench_id");
    const { floor, bare, oneByOne } = floors(
      readFileSync(join(ROOT, "fixtures/panels", `${panel}.yaml`), "utf8"),
      bench,
      sql(db, "SELECT * FROM readings WHERE attempt_id = 1"),
    );

    assert(ms > bare, "a wait or a conversion was cut short");
    const against = (what, least, atMost) =>
      report({ what: `${what}, ${Math.round(least)} ms`, value: ms / least, unit: "x", atMost });
    against(`a unit of ${panel}, ${ms} ms, against its floor`, floor, 1.05);
    against("the same against a floor in which response times are free", bare);
    against("the same against the floor of reading its sensors one by one", oneByOne);
  }
}
