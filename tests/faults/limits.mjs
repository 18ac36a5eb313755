// What the tests of docs/api.md#limits share: the programs under a memory cap, and bare connections.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { BUILD, ROOT, startStation } from "../e2e/support.mjs";

export const KiB = 1 << 10;
export const MiB = 1 << 20;

export const SMALL_PATH = join(ROOT, "tests/e2e/small_panel.yaml");
export const SMALL = readFileSync(SMALL_PATH, "utf8");

/** The cap counts all writable memory, even the untouched part of each thread's 1 MiB of stack. */
const capped = (mib) => ["prlimit", `--data=${mib * MiB}`];

/** Runs panelctl, and gives "EXIT-CODE standard error". The cap on CPU time stands for "quick". */
export function run(args, { mib = 64, seconds = 5, feed } = {}) {
  const command = [...capped(mib), `--cpu=${seconds}`, join(BUILD, "panelctl"), ...args];
  const [program, ...words] = feed ? ["sh", "-c", `${feed} | "$@"`, "sh", ...command] : command;
  const stdio = ["ignore", "ignore", "pipe"];
  const { status, signal, stderr } = spawnSync(program, words, { stdio, timeout: 120_000 });
  return `${status ?? signal} ${stderr}`.trim();
}

/** A station with a service's usual 1024 descriptors, and with lot 1 open. */
export async function startCapped(t, mib, options) {
  const station = await startStation(t, { ...options, under: [...capped(mib), "--nofile=1024"] });
  const lot = { profile: SMALL, lot: "L", lot_size: 100_000, ...options?.lot };
  assert.equal(said(await station.api("POST", "/lots", lot)), "201");
  return station;
}

export const said = ({ status, body }) => `${status} ${body.error ?? ""}`.trim();

/** The most that was resident at any time. */
export const peakMib = (station) =>
  Math.round(readFileSync(`/proc/${station.pid}/status`, "utf8").match(/VmHWM:\s*(\d+)/)[1] / KiB);

export const head = (line, ...headers) =>
  [`${line.replace(" /", " /api/v1/")} HTTP/1.1`, "Host: localhost", ...headers, "\r\n"].join(
    "\r\n",
  );

/** Connects and sends `text`. `heard` grows with what comes back, and `closed` resolves to it. */
export async function dial(t, station, text = "") {
  const socket = connect(new URL(station.url).port, "127.0.0.1");
  const client = { socket, heard: "" };
  client.closed = new Promise((resolve) => socket.on("close", () => resolve(client.heard)));
  socket.on("error", () => {});
  socket.on("data", (chunk) => {
    client.heard += chunk;
  });
  t.after(() => socket.destroy());
  await once(socket, "connect");
  socket.write(text);
  return client;
}

/** The status and any error of a bare answer, as `said` gives them. */
export const gist = (answer) =>
  `${answer.slice(9, 12)} ${answer.match(/"error": ?"(.*)"/)?.[1] ?? ""}`.trim();

export async function times(count, make) {
  const made = [];
  for (let i = 0; i < count; i++) made.push(await make(i));
  return made;
}

export const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");
