// A real Chromium for the end-to-end tests, and the operator's moves in it.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { until } from "./support.mjs";

/** Starts $CHROMIUM, or the one on the PATH, with one tab. A new tab costs more than most tests. */
export async function openTab(...args) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM || onPath.find(existsSync);
  assert.ok(executablePath, "no chromium on the PATH: run `make deps`, or set CHROMIUM");
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", ...args] });
  const context = await browser.newContext({
    viewport: { width: 1024, height: 600 },
    locale: "en-US",
  });
  context.setDefaultTimeout(20_000);
  const page = await context.newPage();
  return { page, close: () => browser.close() };
}

/** Fails if axe finds anything serious or critical in what the page shows now. */
export async function assertAccessible(page) {
  // Not as a script element, which the content security policy would refuse.
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const grave = await page.evaluate(async () => {
    const { violations } = await window.axe.run({ resultTypes: ["violations"], preload: false });
    return violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
      );
  });
  assert.deepEqual(grave, []);
}

/**
 * Shows the station in `page` while `use` runs. Fails if the page throws, asks another host for
 * anything, logs an error that `expected` does not match, or is not accessible as `use` leaves it.
 */
export async function visit(page, station, use, expected) {
  const faults = [];
  const listeners = Object.entries({
    pageerror: (error) => faults.push(`uncaught: ${error.stack}`),
    console(message) {
      if (message.type() !== "error" || expected?.test(message.text())) return;
      faults.push(`console: ${message.text()} (${message.location().url})`);
    },
    request(request) {
      if (new URL(request.url()).origin !== station.url) faults.push(`request: ${request.url()}`);
    },
  });
  for (const [event, listener] of listeners) page.on(event, listener);
  try {
    await page.goto(station.url);
    await use();
    await assertAccessible(page);
  } finally {
    for (const [event, listener] of listeners) page.off(event, listener);
    await page.goto("about:blank");
    // A fault in the page is the likelier cause of whatever else went wrong, so it is told first.
    assert.deepEqual(faults, []);
  }
}

export const button = (page, name) =>
  page.getByRole("button", { name, exact: typeof name === "string" });

export const heading = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();

export const assertShows = (element, pattern) => element.filter({ hasText: pattern }).waitFor();

const ENDINGS = {
  "\n": { key: "Enter", text: "\r", windowsVirtualKeyCode: 13 },
  "\t": { key: "Tab", windowsVirtualKeyCode: 9 },
};

/** Into whatever has the focus. The keys carry their times, so a busy machine changes nothing. */
export async function type(page, keys, gapMs) {
  // The times lie in the past, and those from before the page was loaded would all read as 0.
  await until(async () => (await page.evaluate(() => performance.now())) > keys.length * gapMs);
  const session = await page.context().newCDPSession(page);
  const start = Date.now();
  for (const [index, key] of [...keys].entries()) {
    const named = ENDINGS[key] ?? { key, text: key };
    const due = start + (index + 1) * gapMs;
    await until(() => Date.now() >= due);
    const timestamp = due / 1000;
    await session.send("Input.dispatchKeyEvent", { type: "keyDown", timestamp, ...named });
  }
  await session.detach();
}

/** As a scanner does it: into whatever has the focus. */
export async function scan(page, serial, ending = "Enter") {
  await page.getByPlaceholder("Scan a serial").waitFor();
  await page.keyboard.type(serial);
  await page.keyboard.press(ending);
}

let pressedAt = 0;

/** The page takes a second Space within 250 ms for a double press. */
export async function pressSpace(page) {
  await until(() => Date.now() - pressedAt > 250);
  await page.keyboard.press("Space");
  pressedAt = Date.now();
}

/** Presses Space once at each of these steps. */
export async function pressThrough(page, ...titles) {
  for (const title of titles) {
    await heading(page, title);
    await page.getByRole("button", { name: /Space$/, disabled: false }).waitFor();
    await pressSpace(page);
  }
}

/** Taps a place in an element, given in shares of its width and height. */
export async function tap(element, x, y) {
  await until(async () => (await element.getAttribute("aria-busy")) !== "true");
  const { width, height } = await element.boundingBox();
  await element.click({ position: { x: x * width, y: y * height } });
}
