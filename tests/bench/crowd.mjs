// The load of keys.bench.mjs, as a worker: operator's pages that watch, and QA exporting a lot.
// Any message ends it, and is answered with what was done.
import assert from "node:assert/strict";
import { once } from "node:events";
import { Agent, get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { watch } from "../e2e/events.mjs";

const { url, pages, pageHeaders, qaHeaders, lotId, fetchesPictures } = workerData;
const LIVE_PERIOD_MS = 1000;
const FORMATS = ["json", "csv", "findings-csv", "junit", "certificate"];
const done = { events: 0, pictures: 0, readings: 0, exports: 0 };

async function download(path, headers, agent) {
  const [response] = await once(get(`${url}/api/v1${path}`, { headers, agent }), "response");
  assert.equal(response.statusCode, 200, path);
  await once(response.resume(), "end");
}

/** Asks for what web/ does: a picture for each look, the units after each verdict, and readings. */
async function page() {
  const agent = new Agent({ keepAlive: true, maxSockets: 5 }); // a browser has six, one for events
  let [attempt, shown] = [];
  let pictures = Promise.resolve();
  const fetchFor = (path, what) =>
    download(path, pageHeaders, agent).then(() => what && done[what]++);

  await sleep(Math.random() * LIVE_PERIOD_MS);
  setInterval(
    () => attempt?.pattern && fetchFor(`/attempts/${attempt.id}/live`, "readings"),
    LIVE_PERIOD_MS,
  );
  for await (const state of watch({ url }, pageHeaders)) {
    if (done.events++ === pages - 1) parentPort.postMessage("watching");
    attempt = state.attempt;
    const look = attempt && [attempt.id, attempt.phase, attempt.step, attempt.pattern].join();
    if (!attempt || look === shown) continue;
    shown = look;
    if (attempt.phase === "ended") fetchFor(`/lots/${attempt.lot_id}/units?latest=20`);
    else if (fetchesPictures && attempt.phase !== "powering_up")
      pictures = pictures.then(
        () => look === shown && fetchFor("/simulator/screen.png", "pictures"),
      );
  }
  assert.fail("an event stream ended");
}

async function exportForEver() {
  for (; ; done.exports++)
    await download(`/lots/${lotId}/report?format=${FORMATS[done.exports % 5]}`, qaHeaders);
}

for (let i = 0; i < pages; i++) page();
exportForEver();
parentPort.on("message", () => parentPort.postMessage(done));
