// FilterFit.receive.
import assert from "node:assert/strict";
import { browserTest, near } from "./support.mjs";

/** Defines `tones(sampleHz, count, [[hz, dBµV], …])` in the page. */
const defineTones = (page) =>
  page.evaluate(() => {
    window.tones = (sampleHz, count, levels) =>
      Float64Array.from({ length: count }, (_, index) =>
        levels.reduce(
          (sum, [hz, dbuv]) =>
            sum + Math.SQRT2 * 10 ** (dbuv / 20 - 6) * Math.sin((2 * Math.PI * hz * index) / sampleHz),
          0,
        ),
      );
  });

const DETECTORS = ["peak_dbuv", "quasi_peak_dbuv", "average_dbuv"];

browserTest("tones in all three bands read their RMS, in the order asked, from any list", async (_, { page }) => {
  await defineTones(page);
  const levels = [
    [31e6, 50],
    [100e3, 70],
    [1e6, 60],
  ];
  const results = await page.evaluate(async (given) => {
    const volts = tones(70e6, 700, given);
    const options = { sample_hz: 70e6, periodic: true, frequency_hz: given.map(([hz]) => hz) };
    return Promise.all([volts, Float32Array.from(volts), [...volts]].map((list) => FilterFit.receive(list, options)));
  }, levels);
  for (const result of results)
    for (const [index, [hz, dbuv]] of levels.entries()) {
      assert.equal(result.frequency_hz[index], hz);
      for (const detector of DETECTORS) near(result[detector][index], dbuv, 0.02);
    }
});

browserTest("the default sweep is band B, as far as the sample rate shows it", async (_, { page }) => {
  await defineTones(page);
  const [slow, silent] = await page.evaluate(() =>
    Promise.all([
      FilterFit.receive(tones(2e6, 9973, [[375e3, 80]]), { sample_hz: 2e6 }),
      FilterFit.receive(new Float32Array(100_000), { sample_hz: 100e6 }),
    ]),
  );
  assert.deepEqual([slow.frequency_hz[0], slow.frequency_hz[1]], [150e3, 152.25e3]);
  near(slow.frequency_hz.at(-1), 1e6 - 18e3 - 1125, 1125);
  for (const detector of DETECTORS) {
    near(slow[detector][100], 80, 0.02);
    near(slow[detector][102], 80 - 6.02, 0.02);
    near(silent[detector][0], -180, 1e-9);
  }
  near(silent.frequency_hz.at(-1), 30e6 - 1125, 1125);
});

browserTest("bad input is refused by name", async (_, { page }) => {
  const messages = await page.evaluate(() => {
    const zeros = () => new Float64Array(1000);
    const calls = [
      ["1, 2", { sample_hz: 1e6 }],
      [[], { sample_hz: 1e6 }],
      [new Float32Array(20_000_001), { sample_hz: 1e6 }],
      [zeros()],
      [zeros().fill(NaN, 617, 618), { sample_hz: 1e6 }],
      [[...zeros(), "1"], { sample_hz: 1e6 }],
      [zeros(), { sample_hz: 1e7 }],
      [zeros(), { sample_hz: 1e5 }],
      [zeros(), { sample_hz: 1e6, frequency_hz: [200e3, 490e3] }],
      [zeros(), { sample_hz: 1e6, frequency_hz: [200e3, 50] }],
      [zeros(), { sample_hz: 1e6, frequency_hz: 200e3 }],
      [zeros(), { sample_hz: 1e6, periodic: "no" }],
    ];
    return Promise.all(calls.map((call) => FilterFit.receive(...call).catch((error) => error.message)));
  });
  const expected = [
    /^volts: expected a list/,
    /^volts: expected from 1 to 20000000 samples, found 0$/,
    /found 20000001$/,
    /^sample_hz: expected/,
    /^volts\[617\]: expected a finite number/,
    /^volts\[1000\]/,
    /lasts 100 µs, and a bandwidth of 9 kHz needs at least 667 µs/,
    /100 kS\/s cannot show 150 kHz, which needs at least 336 kS\/s/,
    /1 MS\/s cannot show 490 kHz/,
    /^frequency_hz\[1\]: expected a frequency from 9 kHz to 1 GHz/,
    /^frequency_hz: expected a list/,
    /^periodic: expected true or false/,
  ];
  for (const [index, pattern] of expected.entries()) assert.match(messages[index], pattern);
});

browserTest("long work reports its progress, and the page can cancel it", async (_, { page }) => {
  const { progress, outcome, early } = await page.evaluate(async () => {
    const volts = new Float32Array(20_000_000).fill(1, 5000, 6000);
    const [controller, reported] = [new AbortController(), []];
    // The timer runs only if the receiver gives way.
    const on_progress = (done) => reported.push(done) === 3 && setTimeout(() => controller.abort());
    const receive = (signal) =>
      FilterFit.receive(volts, { sample_hz: 100e6, signal, on_progress }).catch((error) => error.name);
    return { outcome: await receive(controller.signal), early: await receive(AbortSignal.abort()), progress: reported };
  });
  assert.deepEqual([outcome, early], ["AbortError", "AbortError"]);
  assert.equal(progress[0], 0);
  assert.ok(progress.slice(1).every((done, index) => done > progress[index] && done < 1));
});
