// From a scan that failed with a filter in place to an answer for a changed one.
import assert from "node:assert/strict";
import { Calculator, browserTest, eventually, file, flat, scan } from "./support.mjs";

const MOST_STEPS = 12;

const group = (app, name) => new Calculator(app.page, app.root.getByRole("group", { name, exact: true }));
const filterForm = (app) => new Calculator(app.page, app.page.locator(".step").nth(1));
const drop = (app, name, level) => app.transfer("drop", app.page.locator(".filterfit"), [file(name, scan(level))]);

const FITTED = { circuit: [{ y: "2.2nF" }, { choke: { cm: "10mH" } }, { x: "100nF" }] };

function failed(filter = FITTED) {
  return {
    format: 2,
    converter: { measured: { line: { file: "lab.csv" }, kind: "offline", fitted: FITTED } },
    filters: [filter],
    files: { "lab.csv": { text: scan(52) } },
  };
}

browserTest(
  `from the opening page, a changed part has its answer within ${MOST_STEPS} steps`,
  async (app, { page }) => {
    const fitted = group(app, "Fitted filter");
    // By keyboard, so that a starting value that is not typed over would show.
    const type = async (field, text) => {
      await field.click();
      await page.keyboard.type(text);
    };
    const steps = [
      () => drop(app, "lab.csv", 52),
      () => app.field("What kind of converter was scanned?").selectOption({ index: 1 }),
      () => app.click("Add to the project"),
      () => app.choose("Filter in place during the scan", "Circuit"),
      () => type(fitted.field("Stage 1 Each line to earth"), "2.2nF"),
      () => type(fitted.field("Stage 2 CM: one winding, or both in parallel"), "10mH"),
      () => type(fitted.field("Stage 3 Line to neutral"), "100nF"),
      () => app.click("Try a change on a copy"),
      async () => {
        await app.sees("This is still the filter that was in place");
        // With the filter that was in place, the scan is the result: 52 dBµV against 46.
        await app.says(/^Fails by[^]*Margin likely −\d+ to −[56] dB/);
        await filterForm(app).field("Stage 3 Line to neutral").fill("470nF");
      },
    ];
    for (const step of steps) await step();
    assert.ok(steps.length <= MOST_STEPS);
    // A flat scan fails up to 30 MHz, where a larger capacitor does no better.
    await app.says(
      /^Probably fails[^]*Margin likely −\d+ to [^]*As scanned, with the fitted filter, the margin is −6\.0 dB/,
    );

    const { converter, filters, selected } = await app.saved();
    const values = ({ circuit: [y, choke, x] }) => [y.y, choke.choke.cm, x.x];
    assert.equal(converter.measured.kind, "offline");
    assert.deepEqual(values(converter.measured.fitted), ["2.2nF", "10mH", "100nF"]);
    assert.deepEqual(values(filters[selected]), ["2.2nF", "10mH", "470nF"]);
  },
);

browserTest("a new project's filter follows the fitted one, in the same step to undo", async (app) => {
  await app.click("New");
  await app.choose("Filter in place during the scan", "Circuit");
  const [fitted, copy] = [group(app, "Fitted filter"), filterForm(app)].map((form) =>
    form.field("Stage 3 Line to neutral"),
  );
  const shows = (expected) =>
    eventually(async () => assert.deepEqual([await fitted.inputValue(), await copy.inputValue()], expected));
  await fitted.fill("150nF");
  await shows(["150nF", "150nF"]);
  await app.click("Undo");
  await shows(["220nF", "220nF"]);
  await copy.fill("1uF");
  await fitted.fill("330nF");
  await shows(["330nF", "1uF"]);
});

browserTest("a scan with a known change waits for its file, and then folds to one line", async (app) => {
  await app.open(failed());
  await app.menu("Add a scan with a known change", "X capacitor added on the mains side");
  const part = group(app, "Scan 2").field("Added part Line to neutral");
  await part.fill("470nF");
  await app.sees("only X-rated capacitors");
  await drop(app, "trial.csv", 45);
  assert.equal(
    await app.field("Which scan is trial.csv").locator("option:checked").innerText(),
    "The file that scan 2 waits for",
  );
  await app.click("Add to the project");
  await app.sees("Scan 2: X capacitor added on the mains side, 470 nF · trial.csv");
  assert.equal(await part.isVisible(), false);

  await app.unfold("Y 2.2 nF, choke 10 mH, X 100 nF");
  await group(app, "Fitted filter").field("Stage 3 Line to neutral").fill("150nF");
  const { measured } = (await app.saved()).converter;
  assert.deepEqual(measured.more_scans[0].fitted.chain[0], measured.fitted);
  assert.deepEqual([measured.line.file, measured.more_scans[0].line.file], ["lab.csv", "trial.csv"]);
});

browserTest("a scan with the predicted filter comes by a drop or by the filter's link", async (app) => {
  const predicted = { name: "Fix", circuit: [...FITTED.circuit, { x: "1uF" }] };
  await app.open(failed(predicted));
  await drop(app, "retest_line.csv", 40);
  await app.sees("This replaces lab.csv");
  await app.choose("Which scan is retest_line.csv", "A scan with “Fix” in place");
  await app.click("Add to the project");
  await app.sees("Scan 2: Fix · retest_line.csv");
  await app.click("Add a scan with this filter in place");
  await app.sees("Scan 3: Fix · no file yet");
  const top = await group(app, "Scan 3").root.evaluate((element) => element.getBoundingClientRect().top);
  assert.ok(top > 0 && top < 450, `the new entry is at ${top}`);
  assert.deepEqual((await app.saved()).converter.measured.more_scans, [
    { fitted: predicted, line: { file: "retest_line.csv" } },
    { fitted: predicted },
  ]);
});

browserTest("a filter after the copy makes a chain, whose members move and go", async (app) => {
  await app.open(failed());
  const form = filterForm(app);
  await form.unfold("Add a filter before or after it");
  await form.menu("Add on the mains side", "From datasheet curves");
  const second = group(form, "Member 2");
  await second.field("File for DM Loss at 50 Ω").setInputFiles(file("dm.csv", flat("Insertion loss (dB)", 30)));
  await second.sees("dm.csv");
  await form.click("Move Member 2 towards the converter");
  await group(form, "Member 1").sees("dm.csv");
  assert.deepEqual((await app.saved()).filters[0].chain[1], FITTED);
  await form.click("Remove Member 1");
  const saved = await app.saved();
  assert.deepEqual([saved.filters, Object.keys(saved.files)], [[FITTED], ["lab.csv"]]);
});

browserTest("the kind's range can be narrowed, by slider too, and is never called measured", async (app) => {
  await app.open(failed());
  await app.unfold("Converter’s impedances");
  await app.click("Narrow: DM impedance Zs");
  const field = app.field("DM impedance Zs");
  await eventually(async () => assert.match(await field.inputValue(), /\.\./));
  await field.fill("47uF..100uF + 1ohm");
  await app.click("Sliders for DM impedance Zs");
  await app.field("DM impedance Zs slider 1").fill("100");
  const { dm } = (await app.saved()).converter.measured;
  assert.match(dm.impedance, /^470[.\d]*µF\.\.1[.\d]*mF \+ 1ohm$/);
  assert.deepEqual(dm.assumed, ["impedance"]);
  assert.equal(await app.field("I measured this: DM impedance Zs").count(), 0);
});

browserTest("a stage can be a choke's .s4p file", async (app) => {
  await app.open(failed());
  const form = filterForm(app);
  await form.menu("Add a stage", "Choke from an .s4p file");
  const through = [2, 3, 0, 1].map((to) => [0, 1, 2, 3].map((port) => (port === to ? "0.5 0" : "0 0")).join(" "));
  const text = `# MHz S RI R 50\n${[0.1, 30].map((megahertz) => `${megahertz} ${through.join("\n")}\n`).join("")}`;
  await form.field("File for Four-port").setInputFiles(file("choke.s4p", text));
  await form.click("Turn the filter round");
  assert.deepEqual((await app.saved()).filters[0].circuit[3], {
    four_port: { file: "choke.s4p", converter_ports: [3, 4], mains_ports: [1, 2] },
  });
});
