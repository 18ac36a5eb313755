// A real Chromium for the end-to-end tests.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** Starts $CHROMIUM, or the one on the PATH. */
export function launchBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM || onPath.find(existsSync);
  assert.ok(executablePath, "no chromium on the PATH: run `make deps`, or set CHROMIUM");
  return chromium.launch({ executablePath });
}

/**
 * Opens the station's page and hands it to `use`. Fails if the page throws, asks another host for
 * anything, or logs an error that `expected` does not match.
 */
export async function withPage(browser, station, use, { expected } = {}) {
  const context = await browser.newContext({ viewport: { width: 1024, height: 600 } });
  const faults = [];
  try {
    context.setDefaultTimeout(20_000);
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(`uncaught: ${error.stack}`));
    page.on("console", (message) => {
      if (message.type() !== "error" || expected?.test(message.text())) return;
      faults.push(`console: ${message.text()} (${message.location().url})`);
    });
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== station.url) faults.push(`request: ${request.url()}`);
    });
    await page.goto(station.url);
    await use(page);
  } finally {
    await context.close();
    // A fault in the page is the likelier cause of whatever else went wrong, so it is told first.
    assert.deepEqual(faults, []);
  }
}
