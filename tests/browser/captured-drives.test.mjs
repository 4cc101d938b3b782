// A model's captured switch node, as a user loads it; and a waveform through the JavaScript interface.
import assert from "node:assert/strict";
import { browserTest, eventually, file } from "./support.mjs";

/** 48 V at 240 kHz, for three periods at 500 MS/s. */
function switchNode() {
  const volts = (time) => 48 * Math.max(0, Math.min(1, time / 2e-8, (1.3e-6 - time) / 2e-8));
  const rows = Array.from({ length: 6250 }, (_, index) => `${index * 2},${volts((index * 2e-9) % (1 / 240e3))}`);
  return `Time (ns),CH1 (V)\n${rows.join("\n")}\n`;
}

const MODEL = { switching_hz: 250e3, voltage_v: 12, duty: 0.5, edge_s: 1e-8, inductor: "22uH" };
const PARTS = { capacitor: "10uF", heatsink: "5pF" };

browserTest("a captured switch node takes the place of the trapezoid's fields", async (app) => {
  await app.open({ format: 1, converter: { switching: { ...MODEL, ...PARTS } }, filters: [{ circuit: [] }] });
  await app.field("Edge time").waitFor();
  await app.transfer("drop", app.page.locator(".filterfit"), [file("switch node.csv", switchNode())]);
  await app.click("Add to the project");
  await eventually(async () => assert.equal(await app.field("Edge time").count(), 0));
  await app.field("Switch node Scale, for a probe or a shunt").fill("10");
  await eventually(async () => {
    const { format, converter } = await app.saved();
    assert.deepEqual([format, converter.switching.switch_node.scale], [2, 10]);
  });
  await app.field("Switching frequency").fill("120k");
  await app.sees("repeats at 240 kHz, but the switching frequency is 120 kHz");
});

browserTest("read gives a long waveform as typed arrays", async (app) => {
  const found = await app.page.evaluate(async () => {
    const rows = Array.from({ length: 200_000 }, (_, index) => `${index};${index % 4},5`);
    const bytes = new TextEncoder().encode(`Time (µs);CH2 (mV)\n${rows.join("\n")}`);
    const [{ name, time_s, volts }] = (await FilterFit.read("scope.csv", bytes)).waveforms;
    return [name, time_s instanceof Float64Array, time_s.at(-1), volts.length, volts.at(-1)];
  });
  assert.deepEqual(found, ["CH2", true, 0.199999, 200_000, 0.0035]);
});
