// The trials page, in Chromium.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, assertShows, button, heading, openTab, visit } from "./browser.mjs";
import { startStation } from "./support.mjs";
import { inspect, openTrial } from "./trials.mjs";

test("QA runs a stress and reads the comparison, starts a trial, and hands it to the operator", async (t) => {
  const station = await startStation(t);
  const id = await openTrial(station, "hot", ["A", "<i>B</i>"], { trial: "<b>Hot</b>" });
  await inspect(station, id, "A");
  const { page, close } = await openTab();
  t.after(close);
  const row = (name) => page.getByRole("row", { name });

  await visit(page, station, async () => {
    await page.goto(`${station.url}/#/qa/trials`);
    await page.getByRole("link", { name: "<b>Hot</b>" }).click();
    await assertShows(row("<i>B</i>"), /First inspection due/);
    await button(page, "Begin stress: A").click();
    await page.getByLabel("Chamber").fill("Oven <b>2</b>");
    await page.getByLabel("Actual conditions").fill("70.4 °C");
    await page.keyboard.press("Enter");
    await button(page, "Inspect: A").waitFor();
    await page.getByRole("img", { name: /^Current of vcc/ }).waitFor();
    await assertShows(row("Oven <b>2</b>"), /15 min.*Run in full/);

    await inspect(station, id, "A", [{ kind: "stain" }]);
    await page.reload();
    await assertShows(row("Current within twice"), /mA× 1.00× 2Pass/);
    await assertShows(row("stain"), /New/);
    await assertShows(row("A Done"), /FailA criterion is broken/);
    await assertAccessible(page);

    await page.getByRole("link", { name: "Trials", exact: true }).click();
    await button(page, "New trial").click();
    await page.getByLabel("Name").fill("Shock 1");
    await page.getByLabel("Panel").selectOption("9928DPTL070H-01");
    await page.getByRole("combobox", { name: "Test" }).selectOption("thermal_shock");
    await page.getByLabel("Serials").fill("K1\nK2\n");
    await button(page, "Start the trial").click();
    await heading(page, "Shock 1");
    await button(page, "Inspect: K2").click();
    await page.getByPlaceholder("Scan a serial").waitFor();
    assert.equal(await page.getByRole("link", { name: "Thermal shock" }).count(), 1);
  });
});
