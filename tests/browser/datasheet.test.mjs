// From a datasheet's PDF, picture or table to a verdict.
import assert from "node:assert/strict";
import { PICTURE, PRODUCTS, drawn, onPlot, pictured, twoProducts } from "./datasheets.mjs";
import { endlessForms, pdf } from "./pdf-writer.mjs";
import { browserTest, eventually, file, flat, near, resistive } from "./support.mjs";

const FIRST = PRODUCTS["XF100-3"];
const AXES = { "Left line": "100k", "Right line": "100 MHz", "Top line": "80", "Bottom line": "0 dB" };

/** Each drop, click and typed value is one step. Returns their number. */
async function take(steps) {
  for (const step of steps) await step();
  return steps.length;
}

const typing = (app, values) =>
  Object.entries(values).map(
    ([name, text]) =>
      () =>
        app.field(name).fill(text),
  );
const clickOn = async (page, loss, hz, options) => page.mouse.click(...(await onPlot(page, hz, loss(hz))), options);

/** The stored curve spans the usual limits, and each of its rows is the known loss. */
function holds(project, curve, loss, toleranceDb) {
  const lines = project.files[curve.file].text.trim().split("\n").slice(2);
  const rows = lines.map((line) => line.split(",").map(Number));
  assert.ok(rows[0][0] <= 150e3 && rows.at(-1)[0] >= 30e6, `${curve.file} has ${lines}`);
  for (const [hz, decibels] of rows) near(decibels, loss(hz), toleranceDb);
}

function holdsBoth(project, filter, losses, toleranceDb) {
  for (const mode of ["dm", "cm"]) holds(project, filter[mode].datasheet.loss_50, losses[mode], toleranceDb);
}

browserTest("a PDF of two products gives a verdict in 8 steps, which one Undo takes back", async (app, { page }) => {
  const before = await app.settled();
  const count = await take([
    () => app.transfer("drop", page.locator(".filterfit"), [twoProducts()]),
    () => app.field("Use XF100-10").check(),
    () => app.click("Next: the circuit"),
    () => app.click("Two X"),
    ...typing(app, { Cx: "2x0,1uF", L: "2 × 0.8 mH", Cy: "2x2,2nF" }),
    () => app.click("Add the filter"),
  ]);
  assert.equal(count, 8);
  await eventually(async () => assert.notEqual(await app.settled(), before));
  await app.says(/(fails|passes|Undecided)[^]* dB/i);

  const project = await app.saved();
  const filter = project.filters[project.selected];
  assert.deepEqual([project.filters.length, filter.name, filter.fit], [2, "XF100-10", true]);
  assert.deepEqual(filter.circuit, [{ y: "2.2nF" }, { x: "100nF" }, { choke: { cm: "800µH" } }, { x: "100nF" }]);
  holdsBoth(project, filter, PRODUCTS["XF100-10"], 0.3);
  assert.match(project.files["XF100-10_dm.csv"].text, /^# From a plot in xf100.pdf, page 2\./);
  await app.click("Undo");
  assert.equal((await app.saved()).filters.length, 1);
});

browserTest("each ticked product has its own circuit, and files that came along are placed afterwards", async (app) => {
  await app.field("Add files").setInputFiles([twoProducts(), file("other_dm.csv", flat("Insertion loss (dB)", 40))]);
  await app.field("Use XF100-3").check();
  await app.field("Use XF100-10").check();
  await app.click("Swap DM and CM");
  await app.click("Next: the circuit");
  await app.click("No Y");
  await app.field("Cx").fill("220");
  await app.sees("“220” needs its unit");
  await app.field("Cx").fill("220n");
  await app.field("Give each part its own value").check();
  await app.field("Cx1").fill("1uF");
  await app.choose("End that faces the converter", "LINE");
  await app.click("Next filter");
  await app.click("Not printed");
  await app.click("Add 2 filters");
  await app.sees("Where do these files belong?");
  await app.click("Cancel");

  const project = await app.saved();
  const [, first, second] = project.filters;
  assert.deepEqual(first.circuit, [{ x: "1µF" }, { choke: { cm: "?" } }, { x: "220nF" }]);
  assert.deepEqual([second.circuit, second.fit], [undefined, true]);
  holdsBoth(project, first, { dm: FIRST.cm, cm: FIRST.dm }, 0.3);
});

for (const [kind, way] of [
  ["picture", "paste"],
  ["scan", "drop"],
]) {
  browserTest(`two black curves of a ${kind} are traced to within 1 dB in 8 steps`, async (app, { page }) => {
    const given = (await pictured(page))[kind];
    const count = await take([
      () => app.transfer(way, page.locator(".filterfit"), [given]),
      ...typing(app, AXES),
      () => clickOn(page, FIRST.dm, 1.4e6),
      () => clickOn(page, FIRST.cm, 1.4e6),
      () => app.click("Skip the circuit"),
    ]);
    assert.equal(count, 8);
    const project = await app.saved();
    holdsBoth(project, project.filters[1], FIRST, 1);
  });
}

browserTest("a field takes one curve, whose axes and points can be corrected", async (app, { page }) => {
  await app.open(resistive([{ dm: { fixture: { recorded: "attenuation" } } }]));
  await app.field("File for DM Curve from the fixture").setInputFiles((await pictured(page)).picture);
  await take(typing(app, { ...AXES, "Right line": "30M" }));
  await app.sees("do not fit the plot’s grid");
  await app.field("Right line").fill("100M");
  await clickOn(page, FIRST.dm, 1.4e6);
  const count = async () => parseInt(await page.locator(".curve-row .hint").innerText());
  const followed = await count();
  await app.click("Place points");
  await clickOn(page, () => 10, 5e6);
  await eventually(async () => assert.equal(await count(), followed + 1));
  await page.mouse.down();
  await page.mouse.move(...(await onPlot(page, 2e7, 15)));
  await page.mouse.up();
  await clickOn(page, () => 15, 2e7, { button: "right" });
  await eventually(async () => assert.equal(await count(), followed));
  await page.keyboard.press("Enter");
  await eventually(async () => assert.equal(await count(), followed + 1));
  await page.keyboard.press("Control+z");

  const nearTenMegahertz = await onPlot(page, 1.01e7, 80);
  await app.field("Place of the right line").hover();
  await page.mouse.down();
  await page.mouse.move(...nearTenMegahertz);
  await page.mouse.up();
  await app.field("Right line").fill("10M");
  await app.field("Place of the top line").press("ArrowDown");
  await app.field("Top line").fill("60");
  await app.click("Use this curve");
  const project = await app.saved();
  holds(project, project.filters[0].dm.fixture.attenuation, FIRST.dm, 1);
});

browserTest("where no frame is found the user marks it", async (app, { page }) => {
  await app.click("New");
  await app.click("Read a PDF or a picture");
  await app.field("Choose a PDF or a picture").setInputFiles((await pictured(page, { hasGrid: false })).picture);
  await app.sees("XF100-3.png: no loss plot or table was found");
  await drawn(page);
  const box = await page.locator(".pointing").boundingBox();
  const scale = box.width / PICTURE.width;
  await page.mouse.click(box.x + scale * PICTURE.left, box.y + scale * PICTURE.top);
  await page.mouse.click(box.x + scale * PICTURE.right, box.y + scale * PICTURE.bottom);
  await take(typing(app, AXES));
  await clickOn(page, FIRST.dm, 1.4e6);
  await app.sees("There is no CM curve");
  await app.click("Skip the circuit");
  const project = await app.saved();
  holds(project, project.filters[0].dm.datasheet.loss_50, FIRST.dm, 1);
});

browserTest("a refusal and a cancelled reading lose nothing", async (app, { page }) => {
  const before = await app.saved();
  await app.menu("Add a filter", "From a datasheet’s PDF or picture");
  await app.field("Choose a PDF or a picture").setInputFiles(file("locked.pdf", pdf([""], { password: "secret" })));
  await app.sees(/locked\.pdf: .*password/);
  await app.field("Choose a PDF or a picture").setInputFiles(twoProducts());
  await app.field("Use XF100-3").check();
  await app.field("Add a PDF or a picture").setInputFiles(file("notes.txt", "words"));
  await app.sees("notes.txt: expected a PDF");
  await app
    .field("Add a PDF or a picture")
    .setInputFiles(file("slow.pdf", pdf(["/X0 Do"], { xObjects: endlessForms() })));
  const task = page.locator("dialog .task");
  await task.getByRole("button", { name: "Cancel" }).click();
  await task.waitFor({ state: "detached" });
  assert.ok(await app.field("Use XF100-3").isChecked());
  assert.equal(await page.locator(".small-page").count(), 2);
  await app.click("Close");
  assert.deepEqual(await app.saved(), before);
});

browserTest("a typed table and a picked circuit make a fitted filter in the form", async (app, { page }) => {
  await app.open(resistive([{ name: "T", dm: { datasheet: {} }, cm: { datasheet: {} } }]));
  await app.click("Type a loss table");
  await take(typing(app, { "Row 1 DM": "20", "Row 3 DM": "45", "Row 6 DM": "40", "Row 1 CM": "15" }));
  await app.click("Use this table");
  await app.sees("CM needs values at two frequencies");
  await app.field("Row 6 CM").fill("35");
  await app.field("These are guaranteed minimum values").check();
  await app.click("Use this table");
  await app.unfold("Circuit printed in the datasheet");
  await app.click("One X");
  await app.field("Stage 3 Line to neutral").fill("100nF");
  await app.menu("Add a stage", "Series inductors");
  await page.getByRole("img", { name: /Y capacitors \?, common-mode choke \?, X capacitor 100 nF/ }).waitFor();

  const { filters, files } = await app.saved();
  assert.deepEqual(filters[0].circuit, [{ y: "?" }, { choke: { cm: "?" } }, { x: "100nF" }, { series: "?" }]);
  assert.deepEqual([filters[0].fit, filters[0].cm.datasheet.is_minimum], [true, true]);
  assert.match(files["T_dm.csv"].text, /\n150000,20.00\n1000000,45.00\n30000000,40.00\n$/);
});

const hasFocus = (locator) => eventually(async () => assert.ok(await locator.evaluate((it) => it.matches(":focus"))));

browserTest("the focus is on the next thing to do, and Escape warns before it closes", async (app, { page }) => {
  await app.transfer("drop", page.locator(".filterfit"), [twoProducts()]);
  await hasFocus(app.field("Use XF100-3"));
  await page.keyboard.press("Space");
  await page.keyboard.press("Escape");
  await app.sees("Press Escape again");
  await app.click("Skip the circuit");
  await hasFocus(app.field("Selected filter"));

  await app.menu("Add a filter", "From a datasheet’s PDF or picture");
  await page.locator(".invitation :focus").waitFor({ state: "attached" });
  await app.field("Choose a PDF or a picture").setInputFiles((await pictured(page)).picture);
  await hasFocus(app.field("Left line"));
  for (const text of ["10^5", "10⁸", "0", "80"]) {
    await page.keyboard.type(text);
    await page.keyboard.press("Tab");
  }
  await hasFocus(page.locator(".pointing"));
  await clickOn(page, FIRST.dm, 1.4e6);
  await app.sees("top and the bottom line exchanged");
  await page.keyboard.press("Escape");
  await app.sees("Press Escape again");
  await page.keyboard.press("Escape");
  await page.locator("dialog").waitFor({ state: "detached" });
});

browserTest("the whole page is a click away, and the form swaps curves and takes a count", async (app, { page }) => {
  await app.transfer("drop", page.locator(".filterfit"), [twoProducts()]);
  await app.field("Use XF100-3").check();
  await app.click("Whole page");
  await page.locator('.bare-page canvas[aria-busy="false"]').waitFor();
  await app.click("Whole page");
  await page.locator(".pointing").first().waitFor();
  await app.click("Next: the circuit");
  await app.click("One X");
  await app.click("Add the filter");
  await app.unfold("Circuit printed in the datasheet");
  await app.field("Stage 1 Each line to earth").fill("2x4,7nF");
  await page
    .getByRole("img", { name: /Y capacitors 4.7 nF/ })
    .first()
    .waitFor();
  const before = await app.settled();
  await app.click("Swap the DM and CM curves");
  await eventually(async () => assert.notEqual(await app.settled(), before));
  const project = await app.saved();
  assert.equal(project.filters[1].dm.datasheet.loss_50.file, "XF100-3_dm.csv");
  holdsBoth(project, project.filters[1], { dm: FIRST.cm, cm: FIRST.dm }, 0.3);
});

browserTest(
  "on a phone the axes' placeholders and the title have room",
  { viewport: { width: 390, height: 844 } },
  async (app, { page }) => {
    await app.transfer("drop", page.locator(".filterfit"), [(await pictured(page)).picture]);
    const field = app.field("Right line");
    await field.fill(await field.getAttribute("placeholder"));
    assert.ok(await field.evaluate((input) => input.scrollWidth <= input.clientWidth));
    await page.keyboard.press("Escape");
    await app.sees("Press Escape again");
    const title = await page.locator("dialog h2").boundingBox();
    assert.ok(title.width > title.height);
  },
);
