// The operator's page, in Chromium, against paneld on the simulated bench.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launchBrowser, withPage } from "./browser.mjs";
import { PANEL, sql, startStation, until } from "./support.mjs";

const STEPS = [
  "Black",
  "White",
  "Red",
  "Green",
  "Blue",
  "Ramps",
  "Border",
  "Power off",
  "Workmanship",
];
const UNITS = `serial,white_cd_m2,kind,column,row,color
DOT,,dark_dot,300,200,g
DIM,185,,,,
OFF,,dark_dot,5000,1,g
`;

let browser;
before(async () => {
  browser = await launchBrowser();
});
after(() => browser?.close());

/** A test that gets a station of its own, and its page. */
function pageTest(name, body, options) {
  test(name, async (t) => {
    const station = await startStation(t, { units: UNITS });
    await withPage(browser, station, (page) => body(page, station, t), options);
  });
}

const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
const heading = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();
const map = (page) => page.getByRole("button", { name: "Map of the panel" });

async function openLot(page, name = "L-1") {
  await page.getByRole("option", { name: PANEL }).waitFor({ state: "attached" });
  await page.getByLabel("Lot name").fill(name);
  await page.getByLabel("Units in the lot").fill("1000");
  await button(page, "Open lot").click();
}

/** As a scanner does it: into whatever has the focus. */
async function scan(page, serial, ending = "Enter") {
  await page.getByPlaceholder("Scan a serial").waitFor();
  await page.keyboard.type(serial);
  await page.keyboard.press(ending);
}

/** Presses Space once at each step from `first`, up to but not at `end`. */
async function pressThrough(page, first = STEPS[0], end = undefined) {
  for (const title of STEPS.slice(STEPS.indexOf(first), end && STEPS.indexOf(end))) {
    await heading(page, title);
    await button(page, /Space$/).click({ trial: true });
    await page.keyboard.press("Space");
  }
  if (end) await heading(page, end);
}

/** Taps a place in an element, given in shares of its width and height. */
async function tap(element, x, y) {
  await until(async () => (await element.getAttribute("aria-busy")) !== "true");
  const { width, height } = await element.boundingBox();
  await element.click({ position: { x: x * width, y: y * height } });
}

async function assertShows(element, pattern) {
  await element.filter({ hasText: pattern }).waitFor();
}

pageTest(
  "a dark dot is marked at its sub-pixel, and the unit counts for the lot",
  async (page, { db }) => {
    await button(page, /^Operator/).click();
    await page.getByLabel("Your name").fill("Op 7");
    await page.keyboard.press("Enter");
    await page.reload();
    await openLot(page);
    await scan(page, "DOT");
    await pressThrough(page, "Black", "Green");

    // A gloved finger, some pixels off.
    await tap(map(page), 309 / 1024, 194 / 768);
    await button(page, "Record").click();
    await assertShows(
      page.getByRole("list", { name: "Findings" }),
      /Dark dot.*Column 300, row 200/,
    );
    await pressThrough(page, "Green");

    await heading(page, "Pass");
    // A lot of 1000 at level II is letter J: 80 units, Ac 1 at AQL 0.65 and Ac 3 at 1.5.
    await assertShows(
      page.getByRole("region", { name: "Major" }),
      /1 of 80.*0 failed.*Ac 1 · Re 2/,
    );
    await assertShows(
      page.getByRole("region", { name: "Minor" }),
      /1 of 80.*0 failed.*Ac 3 · Re 4/,
    );
    await assertShows(page.getByRole("region", { name: "Recent units" }), /DOT\s*Pass/);
    assert.deepEqual(sql(db, 'SELECT kind, "column", "row", color FROM finding_results'), [
      { kind: "dark_dot", column: 300, row: 200, color: "g" },
    ]);
    assert.deepEqual(sql(db, "SELECT serial, verdict, operator FROM unit_results"), [
      { serial: "DOT", verdict: "pass", operator: "Op 7" },
    ]);
  },
);

pageTest("the magnifier picks a sub-pixel, and a finding can be undone", async (page) => {
  await openLot(page);
  await scan(page, "DOT");
  await pressThrough(page, "Black", "White");
  await tap(map(page), 300 / 1024, 200 / 768);
  // It shows 7 x 7 pixels. This is the last stripe of the pixel below and right of the middle.
  await tap(button(page, "Magnifier"), 14.5 / 21, 4.5 / 7);
  await button(page, "Record").click();
  await assertShows(page.getByRole("list", { name: "Findings" }), "Column 301, row 201 · Blue");

  await button(page, "Undo").click();
  await page.getByText("Tap the map where you see a flaw.").waitFor();
});

pageTest("a failing unit shows its reasons", async (page) => {
  await openLot(page);
  await scan(page, "DIM", "Tab");
  await heading(page, "Black");
  await tap(map(page), 0.5, 0.5);
  await button(page, "Bright spot").click();
  await page.getByLabel("Length, mm").fill("0.5");
  await page.keyboard.press("Enter");
  const reasons = page.getByRole("list", { name: "Reasons" });
  await assertShows(reasons, "Minor · Operating 1 A");

  await button(page, "Finish now").click();
  await heading(page, "Fail");
  await assertShows(reasons, /Major · Optical, Lv/);
  await assertShows(reasons, /Minor · Operating 1 A.*bright spot/i);
  await assertShows(page.getByRole("row", { name: "Out of its limit" }), /Luminance18[45].*≥ 200/);
  await assertShows(page.getByRole("region", { name: "Major" }), "1 failed");
});

pageTest(
  "a reload, a stray scan or a double tap does no harm; Stop and an error say why",
  async (page, { db }) => {
    await openLot(page);
    await scan(page, "GOOD");
    await pressThrough(page, "Black", "Red");
    await tap(map(page), 0.25, 0.25);
    await button(page, "Record").click();
    await button(page, "Undo").waitFor();

    await page.reload();
    await heading(page, "Red");
    await assertShows(page.getByRole("list", { name: "Findings" }), /Dark dot.*Red/);

    const asked = [];
    page.on(
      "request",
      (request) => request.method() === "PUT" && asked.push(request.postDataJSON().step),
    );
    await button(page, "Back").click();
    await heading(page, "White");
    // The second half of a double tap, after the step has changed.
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await page.keyboard.type("STRAY 1\n");
    await button(page, /Space$/).click();
    await heading(page, "Red");
    assert.deepEqual(asked, [1, 2]);

    await button(page, "Stop").click();
    await heading(page, "Stopped");
    await assertShows(page.getByRole("region", { name: "Major" }), "0 of 80");
    assert.deepEqual(sql(db, "SELECT serial, verdict FROM unit_results"), [
      { serial: "GOOD", verdict: "aborted" },
    ]);

    // The simulator cannot make this unit, whose dot lies off the panel.
    await scan(page, "OFF");
    await heading(page, "Station error");
    const [{ reason }] = sql(db, "SELECT reason FROM unit_results WHERE serial = 'OFF'");
    await page.getByText(reason).waitFor();
  },
);

pageTest("markup in a lot's name, a serial and a note stays text", async (page) => {
  const [lot, serial, note] = ["<b>L&amp;1</b>", "<img/src=x>", "<b>note</b>"];
  await openLot(page, lot);
  await scan(page, serial);
  await button(page, "Add finding").click();
  await page.getByLabel("Note").fill(note);
  await button(page, "Record").click();
  await button(page, "Undo").waitFor();
  await button(page, "Stop").click();

  await heading(page, lot);
  await assertShows(page.getByRole("status"), serial);
  await assertShows(page.getByRole("region", { name: "Recent units" }), serial);
  await assertShows(page.getByRole("list", { name: "Findings" }), note);
  assert.equal(await page.locator("b, main img").count(), 0);
});

pageTest(
  "a refusal is shown in the daemon's words, and a lot can be resumed",
  async (page, station) => {
    const lot = { panel: PANEL, lot: "OLD", lot_size: 50 };
    await station.api("POST", "/lots", lot);
    const refusal = (await station.api("POST", "/lots", lot)).body.error;
    await openLot(page, "NEW");
    await button(page, "Change lot").click();
    await openLot(page, "OLD");
    await assertShows(page.getByRole("alert"), refusal);

    await button(page, /^OLD/).click();
    await heading(page, "OLD");
  },
  { expected: /status of 409/ },
);

pageTest(
  "a lost connection is shown until the daemon is back",
  async (page, station, t) => {
    await openLot(page);
    await assertShows(page.getByRole("region", { name: "Recent units" }), "None yet");
    await station.stop();
    await heading(page, "No connection to the station");

    await startStation(t, { db: station.db, listen: new URL(station.url).host });
    await page.getByText("No connection to the station").waitFor({ state: "detached" });
  },
  { expected: /net::ERR_/ },
);
