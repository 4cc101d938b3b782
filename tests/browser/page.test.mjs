// The calculator on its own page, from file://.
import assert from "node:assert/strict";
import { PAGE, browserTest, db, eventually, file, flat, near, resistive, resistiveMargin, scan } from "./support.mjs";

browserTest("opens on the example, with no request", async (app, { requests }) => {
  await app.says(/Probably fails by .* at 500 kHz[^]*50 Ω curve alone would have promised[^]*DM dominates/);
  await app.sees("assumed");
  assert.deepEqual(requests, [PAGE]);
  const template = await app.download(() => app.click("Download: DM Loss at 50 Ω"));
  assert.match(template.text, /Frequency \(Hz\),Insertion loss \(dB\)\n10000,/);
});

browserTest("uploaded files give the margin that the paper's equations do", async (app) => {
  await app.choose("Converter known as", "Measured: scans and impedances");
  await app.choose("Scans", "DM and CM, from a separator");
  await app.unfold("Converter’s impedances");
  await app.choose("LISN", "50 Ω (the paper’s simplification)");
  const reflection = (ohm) => `# MHz S RI R 50\n${flat("", `${(ohm - 50) / (ohm + 50)},0`).replaceAll(",", " ")}`;
  for (const [field, name, content] of [
    ["DM scan", "a.csv", scan(95)],
    ["CM scan", "b.csv", scan(-17, "dBm")],
    ["DM impedance Zs", "c.s1p", reflection(2)],
    ["CM impedance Zs", "d.s1p", reflection(300)],
    ["DM Loss at 50 Ω", "e.csv", flat("Insertion loss (dB)", 70)],
    ["CM Loss at 50 Ω", "f.csv", flat("Gain (dB)", -55)],
    ["DM Input impedance Zin", "g.csv", flat("|Z| (Ohm),Phase (deg)", "1,-90")],
    ["CM Input impedance Zin", "h.csv", flat("R (Ohm),X (Ohm)", "30,-40")],
  ]) {
    await app.field(`File for ${field}`).setInputFiles(file(name, content));
    await app.sees(name);
  }
  await app.sees("impedance, 9 points, 150 kHz–30 MHz");
  const dm = 70 + db(((2 / Math.hypot(50, 1)) * 100 * Math.hypot(2, 1)) / 102);
  const cm = 55 + db(((4 / Math.hypot(80, 40)) * 25 * Math.hypot(330, 40)) / 325);
  await app.showsMargin(46 - db(10 ** ((95 - dm) / 20) + 10 ** ((-17 + 106.99 - cm) / 20)));
});

browserTest("a part that starts at 300 kHz leaves a harmonic below it not covered", async (app) => {
  await app
    .field("File for Boost inductor Lb")
    .setInputFiles(file("core.s1p", "# MHz Z MA R 1\n0.3 400 88\n30 4000 -20\n"));
  await app.sees("core.s1p");
  assert.doesNotMatch(await app.verdict.innerText(), /not covered/);
  await app.field("Switching frequency").fill("100k");
  await app.says(/150–300 kHz is not covered: core\.s1p/);
});

browserTest("a wrong entry stays, is explained, and marks the results out of date", async (app) => {
  const headline = () => app.verdict.locator("strong").innerText();
  const before = await headline();
  for (const [name, wrong, message] of [
    ["Output voltage", "300", /cannot be below the mains peak/],
    ["Switching frequency", "0", /from 1 Hz to 1 GHz/],
    ["Switching frequency", "NaN", /Expected a number/],
    ["Input capacitor Cb", "-4n7", /above zero/],
  ]) {
    const right = await app.field(name).inputValue();
    await app.field(name).fill(wrong);
    await app.says(/^Out of date/);
    assert.equal(await app.field(name).inputValue(), wrong);
    assert.match(
      await app
        .field(name)
        .evaluate((input) => document.getElementById(input.getAttribute("aria-describedby")).innerText),
      message,
    );
    await app.field(name).fill(right);
  }
  await eventually(async () => assert.equal(await headline(), before));
});

browserTest(
  "plots are sharp, follow edits, read out, zoom and hide traces",
  { deviceScaleFactor: 2 },
  async (app, { page }) => {
    await app.open(resistive());
    const plot = page.locator(".plot").first();
    assert.ok(await plot.locator("canvas").evaluate((canvas) => canvas.width === 2 * canvas.clientWidth));
    const { x, y, width } = await plot.locator("canvas").boundingBox();
    await page.mouse.move(x + width / 2, y + 100);
    await eventually(async () =>
      near(Number(await plot.getByRole("button", { name: /^DM/ }).locator(".reading").innerText()), 80 - db(201), 0.05),
    );
    const whole = await app.pixels();
    const changes = async (act) => {
      await act();
      await eventually(async () => assert.notEqual(await app.pixels(), whole));
    };
    await changes(async () => {
      await page.mouse.down();
      await page.mouse.move(x + width * 0.8, y + 100);
      await page.mouse.up();
    });
    await app.click("Reset zoom");
    await eventually(async () => assert.equal(await app.pixels(), whole));
    await changes(() => plot.getByRole("button", { name: /^Limit/ }).click());
    await plot.getByRole("button", { name: /^Limit/ }).click();
    await changes(() => app.field("Stage 1 Line to neutral").fill("1ohm"));
    await app.click("Table");
    assert.equal((await app.cells("Noise with the filter")).length, 9);
  },
);

browserTest("every example shows every tab", async (app, { page }) => {
  await app.unfold("Examples");
  const names = await page.locator(".header .menu-items").first().getByRole("button").allInnerTexts();
  await page.keyboard.press("Escape");
  assert.equal(names.length, 13);
  for (const name of names) {
    await app.menu("Examples", name);
    await app.says(/ dB/);
    for (const [tab, plots] of Object.entries({
      "Insertion loss": 2,
      Multipliers: 2,
      Impedances: 4,
      // With the modes that are inferred from a line scan, and their shares.
      Unfiltered: /at the lab|One line scan/.test(name) ? 4 : 2,
      Compare: 2,
      Advice: 0,
      Margin: 2,
    })) {
      await app.click(tab);
      await eventually(async () => assert.equal(await page.locator(".plot canvas").count(), plots));
    }
  }
});

browserTest("a circuit is edited stage by stage, with its schematic", async (app, { page }) => {
  await app.open(resistive());
  await app.menu("Add a stage", "Series inductors");
  await app.field("Stage 2 In each line").fill("50ohm");
  const margin = (loss) => 46 - db(1e4 / loss + 1 / 1.5);
  await app.showsMargin(margin((200 + 100 * 801) / 200));
  await app.field("Stage 2 Unequal lines").check();
  await app.field("Stage 2 Neutral").fill("5ohm");
  await app.says(/Mode conversion adds/);
  await app.click("Remove Stage 2");
  await app.showsMargin(resistiveMargin(201));
  await app.menu("Start from", "Two stages");
  await page.getByRole("img", { name: /Y capacitors 4.7 nF, X capacitor 220 nF, common-mode choke 5 mH, X/ }).waitFor();
});

browserTest("work is saved, opened, and survives a reload", async (app, { page }) => {
  await app.open(resistive());
  assert.deepEqual(await app.saved(), resistive());
  await app.field("Stage 1 Line to neutral").fill("0.5ohm");
  await page.reload();
  await app.showsMargin(resistiveMargin(101));
});

browserTest("the interface runs the screen's code, and leaves the screen alone", async (app, { page }) => {
  const before = await app.settled();
  const result = await page.evaluate(async (project) => {
    const { filters, frequency_hz } = await FilterFit.analyse(project, { frequency_hz: [2e6, 1e6] });
    const faults = [
      FilterFit.analyse({ ...project, setup: { design_margin_db: NaN } }),
      FilterFit.analyse(null),
      FilterFit.read("a.s1p", new Uint8Array(0)),
      FilterFit.export(project, "pdf"),
    ];
    const refusals = (await Promise.allSettled(faults)).map(
      ({ reason }) => `${reason.constructor.name}: ${reason.message}`,
    );
    return { margin: filters[0].margin_db, loss: filters[0].dm.loss_db[1], hz: [...frequency_hz], refusals };
  }, resistive());
  near(result.margin, resistiveMargin(201), 1e-9);
  near(result.loss, db(201), 1e-9);
  assert.deepEqual(result.hz, [2e6, 1e6]);
  assert.match(
    result.refusals.join("\n"),
    /^Error: .*design margin: .*NaN.*\nError: .*JSON object\nError: a\.s1p, line 1.*\nError: .*csv or spice/,
  );
  assert.equal(await app.verdict.innerText(), before);
});
