// FilterFit.receive beside the PyPI package emi-receiver.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ms, percentile, report, scaling, scratch, wasmMegabytes, withPage } from "./harness.mjs";
import { converterCapture } from "./inputs.mjs";

const SAMPLES = 2_000_000;
/** The third harmonic, which lies on the steps of both receivers. */
const HARMONIC_HZ = 195e3;

/** @type {(hz: number) => Promise<{time: number, pause: number, bytes: number, level: number}>} Runs in the page. */
async function timeReceive(hz) {
  await new Promise((done) => setTimeout(done, 150));
  const start = performance.now();
  let [last, pause] = [start, 0];
  const watch = () => {
    pause = Math.max(pause, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(watch);
  const result = await FilterFit.receive(Reflect.get(window, "volts"), { sample_hz: 100e6 });
  clearInterval(timer);
  watch();
  const bytes = Object.values(result).reduce((sum, series) => sum + series.byteLength, 0);
  return { time: last - start, pause, bytes, level: result.peak_dbuv[result.frequency_hz.indexOf(hz)] };
}

/** @type {(count: number) => Promise<{time: number, first: number, pause: number, megabytes: number, level: number}>} */
const ownCost = (count) =>
  withPage(async (page) => {
    await page.evaluate(`void (window.volts = (${converterCapture})(${count}))`);
    const before = await wasmMegabytes(page);
    const runs = [];
    for (let run = 0; run < 5; run++) runs.push(await page.evaluate(timeReceive, HARMONIC_HZ));
    return {
      time: percentile(runs.map((run) => run.time)),
      first: runs[0].time,
      pause: Math.max(...runs.map((run) => run.pause)),
      megabytes: (await wasmMegabytes(page)) - before + runs[0].bytes / 1e6,
      level: runs[0].level,
    };
  });

export async function receiver() {
  const path = join(scratch, "capture.f64");
  writeFileSync(path, converterCapture(SAMPLES));
  const printed = execFileSync(process.argv[2], ["bench/peer_receiver.py", path, `${HARMONIC_HZ}`]);
  /** @type {{time: number, megabytes: number, level: number}} */
  const peer = JSON.parse(printed.toString());
  const own = await ownCost(SAMPLES);
  if (!(Math.abs(own.level - peer.level) < 0.3)) throw new Error("the peak differs from emi-receiver's");
  report(
    "Receive 20 ms at 100 MS/s: three detectors, 150 kHz to 30 MHz",
    `${ms(own.time)} (first call: ${ms(own.first)}; longest pause: ${ms(own.pause)}); ` +
      `emi-receiver ${ms(peer.time)}: ${(peer.time / own.time).toFixed(1)}×`,
    "3×",
    peer.time >= 3 * own.time,
  );
  report(
    "Its memory",
    `${own.megabytes.toFixed(0)} MB; emi-receiver ${peer.megabytes.toFixed(0)} MB: 1/${(peer.megabytes / own.megabytes).toFixed(0)}`,
    "1/4",
    peer.megabytes >= 4 * own.megabytes,
  );
  scaling("200 ms, against 20 ms", own, await ownCost(10 * SAMPLES));
}
