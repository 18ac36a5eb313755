import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { ADA, caller, OMAR, signIn as signInElsewhere, startGuardedStation } from "./accounts.mjs";
import {
  assertAccessible,
  assertShows,
  button,
  heading,
  openTab,
  scan,
  visit,
} from "./browser.mjs";
import { PANEL, sql, startStation } from "./support.mjs";

let page;
let close;
before(async () => ({ page, close } = await openTab()));
after(() => close());

async function scanBadge(badge, ending = "Enter") {
  await page.getByLabel("Scan your badge").waitFor();
  await page.keyboard.type(badge);
  await page.keyboard.press(ending);
  await page.getByLabel("Enter your PIN").waitFor();
}

async function signIn({ badge, pin }) {
  await scanBadge(badge);
  await page.keyboard.type(`${pin}\n`);
  await page.locator(".header").waitFor();
}

test("an operator signs in, and finds the unit again after the session has ended", async (t) => {
  const { station, admin } = await startGuardedStation(t);
  const { body: lot } = await admin("POST", "/lots", { panel: PANEL, lot: "L1", lot_size: 50 });
  await admin("PUT", "/station/lot", { lot_id: lot.id });

  async function work() {
    await scanBadge(OMAR.badge, "Tab");
    await page.keyboard.type("000000\n");
    await assertShows(page.getByRole("alert"), "The badge or the PIN is wrong.");
    await assertAccessible(page);
    for (const key of [..."9", "Erase", ...OMAR.pin, "Sign in"]) await button(page, key).click();
    await assertShows(button(page, /Sign out/), OMAR.name);
    assert.equal(await page.locator('a[href="#/qa"]').count(), 0);

    await scan(page, "A1");
    await page.getByRole("button", { name: /Space$/, disabled: false }).waitFor();
    const { attempt } = (await admin("GET", "/station")).body;
    await admin("PATCH", "/accounts/2", { pin: "161803" });
    await admin("PUT", `/attempts/${attempt.id}/step`, { step: 1 });
    await signIn({ ...OMAR, pin: "161803" });
    await heading(page, (await admin("GET", `/lots/${lot.id}/profile`)).body.steps[1].title);
  }
  await visit(page, station, work, /status of 401/);
  assert.deepEqual(sql(station.db, "SELECT operator, verdict FROM unit_results"), [
    { operator: OMAR.name, verdict: "running" },
  ]);
});

test("Stop outlasts the session and a reload, but only for the run that was seen", async (t) => {
  const { station, admin } = await startGuardedStation(t);
  const { body: lot } = await admin("POST", "/lots", { panel: PANEL, lot: "L1", lot_size: 50 });
  const stop = button(page, "Stop");
  const now = async () => (await admin("GET", "/station")).body;
  await admin("PUT", "/station/lot", { lot_id: lot.id });

  async function work() {
    await signIn(OMAR);
    await scan(page, "A1");
    await page.getByRole("button", { name: /Space$/, disabled: false }).waitFor();
    const { stop_key: key } = await now();
    await admin("PATCH", "/accounts/2", { pin: OMAR.pin });
    await page.reload();
    await page.getByLabel("Scan your badge").waitFor();
    await stop.click();
    await stop.waitFor({ state: "detached" });
    assert.equal((await now()).attempt.verdict, "aborted");

    await admin("POST", "/holds", { panel: PANEL, pattern: "white" });
    assert.deepEqual((await station.api("POST", "/stop", { key })).body, { running: false });
    await signIn(OMAR);
    await heading(page, "The bench is busy");
    await page.keyboard.press("F9");
    await page.getByPlaceholder("Scan a serial").waitFor();
    assert.equal((await now()).errand.state, "stopped");
  }
  await visit(page, station, work, /status of 401/);
});

test("an operator changes their own PIN, which takes the current one", async (t) => {
  const { station } = await startGuardedStation(t);
  const status = async (fields) =>
    (await station.api("POST", "/session", { badge: OMAR.badge, ...fields })).status;
  const elsewhere = await signInElsewhere(station, OMAR);

  async function enter(label, pin) {
    await page.getByLabel(label).waitFor();
    await page.keyboard.type(`${pin}\n`);
  }

  assert.equal(await status({ pin: "000000", new_pin: "161803" }), 401);
  for (const new_pin of ["", "123"]) assert.equal(await status({ pin: OMAR.pin, new_pin }), 400);
  await visit(page, station, async () => {
    await scanBadge(OMAR.badge);
    await button(page, "Change PIN").click();
    await enter("Enter your current PIN", OMAR.pin);
    await enter("Enter a new PIN", "161803");
    await enter("Enter it once more", "161804");
    await assertShows(page.getByRole("alert"), "The two PINs differ.");
    await enter("Enter a new PIN", "161803");
    await enter("Enter it once more", "161803");
    await assertShows(button(page, /Sign out/), OMAR.name);
  });
  assert.equal((await elsewhere("GET", "/lots")).status, 401);
  assert.equal(await status({ pin: OMAR.pin }), 401);
  assert.equal(await status({ pin: "161803" }), 200);
  assert.deepEqual(
    sql(station.db, "SELECT made_by, detail FROM audit_trail WHERE action = 'account_changed'"),
    [{ made_by: OMAR.name, detail: "new PIN" }],
  );
});

test("the first admin is made on the page, and keeps accounts and tokens there", async (t) => {
  const station = await startStation(t);
  const dialog = page.getByRole("dialog");

  async function add({ name, badge, pin }) {
    await button(page, "Add an account").click();
    await dialog.waitFor();
    for (const typed of [name, badge, pin]) {
      await page.keyboard.type(typed);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.type(`${pin}\n`);
  }

  await visit(page, station, async () => {
    await page.goto(`${station.url}/#/qa/accounts`);
    await assertShows(page.locator("main"), "has no accounts");
    await add(ADA);
    await signIn(ADA);
    await add(OMAR);
    await button(page.getByRole("row", { name: OMAR.name }), "Change").click();
    await button(dialog, "QA").click();
    await button(dialog, "Save").click();
    await assertShows(page.getByRole("row", { name: OMAR.name }), "QA");

    await button(page, "Add a token").click();
    await dialog.getByLabel("Name").fill("mes");
    await page.keyboard.press("Enter");
    const token = await dialog.getByLabel("Token", { exact: true }).inputValue();
    const script = caller(station, { Authorization: `Bearer ${token}` });
    assert.equal((await script("GET", "/lots")).status, 200);
    await button(page, "Done").click();
    await assertAccessible(page);
    await button(page, "Revoke").click();
    await button(dialog, "Revoke").click();
    await assertShows(page.locator("main"), "No tokens");
    assert.equal((await script("GET", "/lots")).status, 401);

    await page.getByRole("link", { name: "Audit" }).click();
    await assertShows(page.getByRole("table"), "Token revoked");
    await button(page, /Sign out/).click();
    await signIn(OMAR);
    assert.equal(await page.getByRole("link", { name: "Accounts" }).count(), 0);
  });
});
