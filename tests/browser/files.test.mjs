// Files on their way in: drops, pastes and questions.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { browserTest, eventually, file, flat, resistive, resistiveMargin, scratch } from "./support.mjs";

const matched = () =>
  resistive([
    { name: "Pad", dm: { datasheet: { input_impedance: "50ohm", output_impedance: "50ohm" } }, cm: { datasheet: {} } },
  ]);

browserTest("a broken file or project is refused where it was given, and replaces nothing", async (app, { page }) => {
  const before = await app.saved();
  await app.field("File for DM Loss at 50 Ω").setInputFiles("tests/data/faults/nan.csv");
  await page.locator(".mode.dm").getByText("nan.csv, line 3: expected a number in column 2").waitFor();
  await app.field("File for Boost inductor Lb").setInputFiles(file("loss.csv", flat("Loss (dB)", 3)));
  await app.sees("expected an impedance, but loss.csv holds a loss curve");
  for (const [text, message] of [
    ["{", "JSON is broken"],
    ['{"format": 3}', "from a newer FilterFit"],
    [JSON.stringify({ ...resistive(), files: {} }), "“dm.csv” is missing"],
  ]) {
    await app.field("Open a project").setInputFiles(file("bad.json", text));
    await app.sees(message);
  }
  assert.deepEqual(await app.saved(), before);
});

browserTest(
  "an open question is asked with a guess, and its answer is saved and can be changed",
  async (app, { page }) => {
    await app.open(matched());
    await app.transfer("drop", page.locator(".mode.dm .drop-zone").first(), [file("bare.txt", flat("", -40))]);
    await app.sees("Read as: loss, 9 points, 150 kHz–30 MHz");
    assert.match(await app.field("First rows").innerText(), /0\.15,-40/);
    assert.deepEqual(
      [await app.field("Frequencies are in").inputValue(), await app.field("Values are").inputValue()],
      ["MHz", "gain_db"],
    );
    await app.click("Use this file");
    // Between 100 Ω resistors the pad gives 20·log(150²/(200·100)) = 1.0 dB more than its 40.
    await app.says(/elsewhere the margin is 7\.0 dB[^]*CM is not covered/);
    assert.deepEqual((await app.saved()).filters[0].dm.datasheet.loss_50, {
      file: "bare.txt",
      frequency_unit: "MHz",
      column: 2,
      unit: "gain_db",
    });
    await app.click("Check: DM Loss at 50 Ω");
    await app.choose("Frequencies are in", "kHz");
    await app.click("Use this file");
    await app.says(/150 kHz–30 MHz is not covered: bare\.txt/);
  },
);

browserTest("magnitude and phase may come as two files", async (app) => {
  await app.open(resistive());
  await app
    .field("File for DM impedance Zs")
    .setInputFiles([file("phase.csv", flat("", 90)), file("z.csv", flat("", 100))]);
  await app.sees("Read as: impedance, 9 points");
  await app.click("Use this file");
  await app.showsMargin(resistiveMargin(Math.hypot(1 + 50 / 0.25, 50 / 0.25)));
});

browserTest("the trace of the limit's detector is proposed", async (app) => {
  await app.open(resistive());
  await app.field("File for DM scan").setInputFiles(file("scan.csv", flat("Peak (dBuV),Avg (dBuV)", "99,80")));
  await app.sees("Read as: average level");
  await app.click("Use this file");
  await app.sees("scan.csv");
  await app.showsMargin(resistiveMargin(201));
});

browserTest("cells pasted from a spreadsheet find their place", async (app, { page }) => {
  await app.open(matched());
  await app.transfer(
    "paste",
    page.locator("body"),
    [],
    flat("Loss (dB)", 40).replaceAll(",", "\t").replaceAll(".", ","),
  );
  await app.choose("Filter for pasted.txt", "Selected filter: Pad");
  await app.click("Add to the project");
  await app.says(/the margin is 7\.0 dB/);
  await app.click("Paste cells: CM Loss at 50 Ω");
  await app.field("Cells").fill("no numbers");
  await app.click("Read");
  await app.sees("pasted.txt, line 1");
  await app.field("Cells").fill(flat("Loss (dB)", 10));
  await app.click("Read");
  await app.says(/^Probably passes by about/);
});

browserTest("a table with a column for each mode fills both", async (app) => {
  await app.open(resistive([]));
  await app.field("Add files").setInputFiles(file("F1.csv", flat("CM (dB),DM (dB)", "20,50")));
  await app.click("Add to the project");
  await app.field("Give the same answers for the other files").check();
  await app.click("Use this file");
  await app.says(/50 Ω curve alone would have promised a margin of 16\.0 dB/);
  const [{ dm, cm }] = (await app.saved()).filters;
  assert.deepEqual([dm.datasheet.loss_50.column, cm.datasheet.loss_50.column], [3, 2]);
});

browserTest("a scan that is left out spares the converter's model, as does one that is cancelled", async (app) => {
  const before = await app.saved();
  const files = [file("line dBuV.txt", flat("", 80)), file("A_dm.csv", flat("Loss (dB)", 40))];
  for (const button of ["Cancel", "Leave this file out"]) {
    await app.field("Add files").setInputFiles(files);
    await app.choose("Place for line dBuV.txt", "Converter: line scan");
    await app.sees("This removes the converter’s model.");
    await app.click("Add to the project");
    await app.sees("How to read line dBuV.txt");
    await app.sees("This removes the converter’s model.");
    await app.click(button);
  }
  await app.sees("A_dm.csv");
  const after = await app.saved();
  assert.deepEqual([after.converter, after.filters.length], [before.converter, before.filters.length + 1]);
  await app.click("Undo");
  assert.deepEqual(await app.saved(), before);
});

browserTest("an impedance is not put in the place of a circuit", async (app) => {
  await app.open(resistive());
  await app.field("Add files").setInputFiles(file("zin_dm.csv", flat("R (ohm),X (ohm)", "3,4")));
  await app.sees("This will be left out: the filter’s DM loss comes from a circuit");
  await app.click("Add to the project");
  await app.sees("zin_dm.csv was left out");
  assert.deepEqual(await app.saved(), resistive());
});

browserTest("pasted cells of the wrong kind stay in their dialog", async (app) => {
  await app.open(matched());
  await app.click("Paste cells: CM Loss at 50 Ω");
  await app.field("Cells").fill(flat("Level (dBuV)", 80));
  await app.click("Read");
  await app.sees("expected a loss curve");
  assert.equal(await app.field("Cells").inputValue(), flat("Level (dBuV)", 80));
});

browserTest("a dropped limit file becomes the custom limit", async (app) => {
  await app.open(resistive());
  await app.field("Add files").setInputFiles(file("own.csv", flat("QP limit (dBuV),AV limit (dBuV)", "60,50")));
  await app.sees("This replaces the limit");
  await app.click("Add to the project");
  await app.showsMargin(resistiveMargin(201) + 50 - 46);
  const broken = "Frequency (MHz),Limit (dBuV)\n0.15,70\n0.3,70\n\n0.53,54\n1.8,54\n";
  await app.field("Add files").setInputFiles(file("bands.csv", broken));
  await app.sees("is read as a gap in the limit");
});

browserTest("values set aside under another kind of converter stay with their project", async (app) => {
  await app.field("Mains peak").fill("123");
  await app.choose("Converter known as", "Measured: scans and impedances");
  await app.open(resistive());
  await app.choose("Converter known as", "Model: boost PFC");
  assert.equal((await app.saved()).converter.boost_pfc.mains_peak_v, 325);
  await app.click("Undo");
  await app.click("Undo");
  await app.choose("Converter known as", "Model: boost PFC");
  await app.choose("Converter known as", "Measured: scans and impedances");
  assert.deepEqual((await app.saved()).converter, { measured: {} });
});

browserTest("a dropped folder becomes a list of candidates", async (app, { page, context }) => {
  await app.open(resistive([]));
  const folder = join(scratch, "vendor");
  mkdirSync(folder);
  for (const [name, loss] of [
    ["A_dm", 30],
    ["A_cm", 30],
    ["B_dm", 60],
    ["B_cm", 60],
  ])
    writeFileSync(join(folder, `${name}.csv`), flat("Loss (dB)", loss));
  writeFileSync(join(folder, "notes.txt"), "nothing to read");
  const session = await context.newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", {
      type,
      x: 900,
      y: 400,
      data: { items: [], files: [folder], dragOperationsMask: 1 },
    });
  }
  await app.sees("notes.txt, line 1");
  await app.sees("New filters: 2.");
  await app.click("Add to the project");
  await app.click("Compare");
  await eventually(async () =>
    assert.deepEqual(
      (await app.cells("Filters compared")).map((row) => row[1]),
      ["B", "A"],
    ),
  );
});

browserTest("a four-port's order is proposed, drawn, and can be turned round", async (app, { page }) => {
  const circuit = [{ series: "100uH || 9kohm || 1pF" }, { x: "1uF + 1mohm + 1nH" }, { y: "1nF + 1mohm + 1nH" }];
  await app.open({ ...resistive([{ circuit, stray_h: 0 }]), format: 2 });
  await app.field("DM impedance Zs").fill("1ohm");
  await app.settled();
  const typed = await app.verdict.locator("strong").innerText();
  const { text } = await app.download(() => app.menu("Export", "Circuit as Touchstone"));
  await app.field("Add files").setInputFiles(file("exported.s4p", text));
  await app.click("Add to the project");
  await page.getByRole("img", { name: "Ports 1 and 2 face the converter, 3 and 4 the mains." }).waitFor();
  await app.settled();
  assert.equal(await app.verdict.locator("strong").innerText(), typed);
  await app.click("Turn the filter round");
  await page.getByRole("img", { name: /^Ports 3 and 4 face the converter/ }).waitFor();
  assert.notEqual(await app.verdict.locator("strong").innerText(), typed);
});
