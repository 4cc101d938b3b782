// The designer, the parts list and table, and "Fix it".
import assert from "node:assert/strict";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { browserTest, eventually, file, fileUrl, flat, resistive, scratch } from "./support.mjs";

const SEARCH_SECONDS = 90;
const MOST_STEPS = 10;
const PASSES = /^(Probably passes|Passes)(?! in part)(?![^\n]*, but)/;

const cards = (page) => page.getByRole("dialog").locator(".card");

/** The cards' texts, once the search has ended. */
function found(page) {
  return eventually(async () => {
    assert.equal(await page.locator('.designs[aria-busy="false"]').count(), 1);
    const texts = await cards(page).allInnerTexts();
    assert.ok(texts.length > 0);
    return texts;
  }, SEARCH_SECONDS);
}

async function useFirst(page) {
  await found(page);
  await cards(page).first().getByRole("button").click();
}

/** Each step is one click, one choice or one value. */
async function follow(steps) {
  assert.ok(steps.length <= MOST_STEPS);
  for (const step of steps) await step();
}

/** DM of 80 dBµV from 100 Ω, which needs 34 dB at 500 kHz, on 230 V. */
function onMains(filters = []) {
  const project = resistive(filters);
  return { ...project, setup: { ...project.setup, supply_v: 230, power_w: 100 } };
}

// Across 50 Ω, 34 dB at 500 kHz takes 320 nF, and 24 dB at 150 kHz takes 336 nF: two B, for less than one C.
const LIST = `Name;Kind;Value;ESR;ESL;Voltage;Price (EUR)
A;X2;100 nF;1m;0,1nH;275;0,30
B;X2;0,22 µF;1m;0,1nH;275;0,35
C;X2;470 nF;1m;0,1nH;275;0,90
Weak;X2;1 µF;1m;0,1nH;100;0,10
`;

browserTest("a flyback's nameplate leads to a filter within its leakage budget", async (app, { page }) => {
  await app.click("New");
  await follow([
    () => app.choose("Converter known as", "Flyback, by its nameplate"),
    () => app.field("Input voltage or range").fill("230"),
    () => app.field("Output voltage").fill("19"),
    () => app.field("Output power").fill("65"),
    () => app.field("Switching frequency").fill("65k"),
    () => app.choose("Limit", "CISPR 32 class B: at home"),
    () => app.click("Design a filter"),
    () => page.getByRole("dialog").getByLabel("Leakage budget").fill("0.25mA"),
    () => useFirst(page),
  ]);
  assert.match(await app.settled(), PASSES);
  const schematic = await page.locator(".inputs .drawing").last().boundingBox();
  assert.ok(schematic.y >= 0 && schematic.y + schematic.height <= page.viewportSize().height);
  const saved = await app.saved();
  assert.equal(saved.filters.length, 1);
  const { checks } = await page.evaluate(async (project) => (await FilterFit.analyse(project)).filters[0], saved);
  assert.ok(checks.leakage.result === "met" && checks.leakage.total_a <= 0.25e-3);

  await app.click("Parts to buy");
  assert.match((await app.cells("Parts")).join("\n"), /Common-mode choke.*leakage[^]*Bleeder resistor/);
  assert.match((await app.download(() => app.click("Download as CSV"))).text, /^\uFEFFPosition,Part,.*class X2/s);
  await page.setViewportSize({ width: 390, height: 800 });
  assert.ok(await page.locator(".parts-table .table").evaluate((table) => table.scrollWidth <= table.clientWidth));
  await app.click("Close");
  await app.click("Undo");
  const undone = await app.saved();
  assert.deepEqual([undone.filters[0].circuit, undone.setup.leakage_budget_a], [undefined, 0.25e-3]);
});

browserTest("a buck's nameplate leads to a filter, with no word of leakage", async (app, { page }) => {
  await app.click("New");
  await follow([
    () => app.choose("Converter known as", "Buck, by its nameplate"),
    () => app.field("Input voltage or range").fill("12"),
    () => app.field("Output voltage").fill("5"),
    () => app.field("Output current").fill("3"),
    () => app.field("Switching frequency").fill("400k"),
    () => app.choose("Limit", "CISPR 25 class 5: parts on the DC supply"),
    () => app.click("Design a filter"),
    async () => {
      assert.doesNotMatch((await found(page)).join(), /^Leakage|Not enough/m);
      assert.equal(await page.getByRole("dialog").getByRole("textbox").count(), 1);
      await useFirst(page);
    },
  ]);
  assert.match(await app.settled(), PASSES);
  assert.equal(await app.verdict.getByRole("button", { name: /Fix it|Design a filter/ }).count(), 0);
});

browserTest("a dropped parts list opens the designer, which finds its cheapest ladder", async (app, { page }) => {
  await app.open(onMains());
  await app.transfer("drop", app.verdict, [file("stock.csv", LIST)]);
  assert.match((await found(page))[0], /Cheapest.*B, B.*0\.70 €/s);
  await app.sees("rated for less than this supply’s current or voltage");
  await app.choose("Most stages", "1");
  await eventually(async () => assert.match((await found(page))[0], /0\.90 €/));
  await useFirst(page);
  await app.menu("Export", "Parts table");
  assert.deepEqual((await app.cells("Parts"))[0].slice(-2), ["C", "0.90\u00a0€"]);
  assert.match((await app.cells("Parts")).at(-1).join(), /^Total.*0\.90\s€$/);
});

browserTest("a fault in pasted cells loses neither them nor the list before", async (app, { page }) => {
  await app.open(onMains());
  await app.click("Design a filter");
  await app.click("My parts list");
  const template = await app.download(() => app.click("Download a template"));
  const picker = page.getByLabel(/^Choose files/);
  await picker.setInputFiles(template.path);
  await app.sees("9 parts");
  await app.click("Paste cells");
  const mixed = LIST.replace("0,90", "0,90 $");
  await app.field("Cells of the parts list").fill(mixed);
  await app.click("Read");
  await app.sees(/pasted\.txt, line 4: the list has prices in € and in \$/);
  assert.equal(await app.field("Cells of the parts list").inputValue(), mixed);
  await app.sees("9 parts");

  const measured = file("list.csv", "Name,Kind,Value\nShunt,X,shunt.csv\n");
  await picker.setInputFiles(measured);
  await app.sees(/list\.csv, line 2: the file “shunt\.csv” is missing/);
  await picker.setInputFiles([file("shunt.csv", flat("R (ohm),X (ohm)", "0.2,0")), measured]);
  await app.sees("1 part");
  await eventually(async () => assert.match((await found(page))[0], /Shunt/));
});

browserTest("a search can be cancelled and run again, and all its cards compared", async (app, { page }) => {
  await app.menu("Examples", "I failed at the lab");
  const before = (await app.saved()).filters.length;
  await app.click("Design a filter");
  const dialog = page.getByRole("dialog");
  // From within the page, since the search may end before a click from outside could arrive.
  await found(page);
  await dialog.evaluate(async (element) => {
    const input = element.querySelector("input");
    input.value = "3";
    input.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((done) => setTimeout(done));
    element.querySelector(".task button").click();
  });
  await app.sees("Designing was cancelled.");
  assert.equal(await cards(page).count(), 0);
  await app.click("Run again");
  const count = (await found(page)).length;
  await app.click("Add all, and compare them");
  await eventually(async () => assert.equal(await page.locator(".compare tbody tr").count(), before + count));
  await app.click("Undo");
  assert.equal((await app.saved()).filters.length, before);
});

browserTest(
  "where nothing will do, the dialog says what must give, at 390 px, dark and by keyboard",
  { colorScheme: "dark", viewport: { width: 390, height: 800 } },
  async (app, { page }) => {
    await app.open(onMains());
    await app.field("Add files").setInputFiles(file("stock.csv", LIST.replace(/^[BC];.*\n/gm, "")));
    await app.choose("Most stages", "2");
    await eventually(async () => assert.match((await found(page))[0], /^Not enough.*A, A/s));
    await app.sees("None of the circuits that were tried meets the design margin");
    await app.sees("One of these would have to give");
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
    assert.deepEqual(
      violations.filter(({ impact }) => ["serious", "critical"].includes(impact)).map(({ id }) => id),
      [],
    );
    assert.ok(await page.locator(".dialog-body").evaluate((body) => body.scrollWidth <= body.clientWidth));
    await app.field("Most stages").focus();
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await app.says(/fails.*Fix it/is);
    await page.getByRole("button", { name: "Undo" }).focus();
    await page.keyboard.press("Enter");
    // The button under the verdict goes once there is a filter, and the focus stays near it.
    await page.getByRole("button", { name: "Design a filter" }).first().focus();
    await page.keyboard.press("Enter");
    await found(page);
    await cards(page).first().getByRole("button").press("Enter");
    await eventually(async () => assert.equal(await page.locator(".results :focus").count(), 1));
  },
);

browserTest("Fix it changes a circuit, and leaves a bought filter to the designer", async (app, { page }) => {
  await app.open(onMains([{ circuit: [{ x: "100nF + 1mohm + 0.1nH" }], ceiling_db: 100 }]));
  await app.click("Advice");
  await app.click("Fix it");
  await app.says(/from 100 nF to 470 nF/);
  assert.equal(await page.getByRole("button", { name: "Apply this change" }).count(), 1);
  await app.click("Apply this change");
  await eventually(async () => assert.doesNotMatch(await app.settled(), /fails|Fix it|Apply/i));

  const sheet = { datasheet: { loss_50: { file: "loss.csv" }, input_impedance: "50ohm", output_impedance: "50ohm" } };
  const bought = onMains([{ dm: sheet, cm: sheet }]);
  bought.files["loss.csv"] = { text: flat("Loss (dB)", 10) };
  await app.open(bought);
  await app.click("Fix it");
  await page.getByRole("dialog", { name: "Design a filter" }).waitFor();
});

browserTest("a check that is not met leads to the designer, which shows its limit", async (app, { page }) => {
  await app.open(onMains([{ circuit: [{ x: "1uF + 1mohm + 0.1nH" }], ceiling_db: 100, rated_voltage_v: 100 }]));
  await app.click("Advice");
  await app.sees("A check below is not met");
  await app.click("Fix it");
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Limit", { exact: true }).selectOption({ label: "CISPR 32 class A: not at home" });
  await dialog.getByLabel("Design margin").fill("80");
  await eventually(async () => assert.equal(await cards(page).count(), 0));
  assert.equal(await dialog.locator(".fault:not(:empty)").count(), 1);
  await dialog.getByLabel("Design margin").fill("3");
  await app.click("Close");
  assert.equal((await app.saved()).setup.limit, "cispr32-a");
});

browserTest("on the mains, a saved list's capacitors come with a caution", async (app) => {
  await app.open({ ...onMains(), format: 2, parts: [{ name: "C1", x: "1uF ceramic" }] });
  await app.click("Design a filter");
  await app.sees("If you loaded this list while the wiring was DC, load it again");
});

browserTest("a vendor's compact view has no designer", { url: null }, async (app, { page }) => {
  const project = JSON.stringify(onMains([{ circuit: [{ x: "10nF" }] }]));
  const element = `<filter-fit view="compact"><script type="application/json">${project}</script></filter-fit>`;
  copyFileSync("dist/filterfit.js", join(scratch, "filterfit.js"));
  writeFileSync(join(scratch, "host.html"), `<!doctype html><script src="filterfit.js"></script>${element}`);
  await page.goto(fileUrl(join(scratch, "host.html")));
  await app.says(/fails/i);
  await app.field("Limit").waitFor();
  assert.equal(await page.getByRole("button", { name: /Fix it|Design a/ }).count(), 0);
});
