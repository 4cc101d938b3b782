// The datasheets that the tests read: a PDF and pictures of filters whose loss is known.
import { deflateSync } from "node:zlib";
import { pdf } from "./pdf-writer.mjs";
import { file } from "./support.mjs";

/** A low-pass filter of this order, which levels off at `mostDb`. */
const lowPass = (cornerHz, order, mostDb) => (hz) =>
  -10 * Math.log10(1 / (1 + (hz / cornerHz) ** (2 * order)) + 10 ** (-mostDb / 10));

export const PRODUCTS = {
  "XF100-3": { dm: lowPass(30e3, 2, 72), cm: lowPass(40e3, 1, 45) },
  "XF100-10": { dm: lowPass(80e3, 2, 60), cm: lowPass(150e3, 1, 30) },
};

const sweep = (count) => Array.from({ length: count + 1 }, (_, step) => 1e5 * 1000 ** (step / count));
const GRID_HZ = Array.from({ length: 28 }, (_, line) => 1e5 * 10 ** Math.floor(line / 9) * ((line % 9) + 1));
const GRID_DB = [0, 20, 40, 60, 80];
const label = (words, left, bottom) => `BT /F 8 Tf ${left} ${bottom} Td (${words}) Tj ET`;

/** One mode of both products, in black on a black grid, with each product's name beside its curve. */
function vectorPlot(left, title, mode) {
  const x = (hz) => (left + 70 * Math.log10(hz / 1e5)).toFixed(3);
  const y = (decibels) => (80 + 2 * decibels).toFixed(3);
  const parts = ["0.2 w 0 G", label(`${title} insertion loss \\(dB\\)`, left, 252)];
  parts.push(label("Frequency \\(MHz\\)", left + 70, 54));
  for (const hz of GRID_HZ) parts.push(`${x(hz)} ${y(0)} m ${x(hz)} ${y(80)} l S`);
  for (const megahertz of ["0.1", "1", "10", "100"])
    parts.push(label(megahertz, x(megahertz * 1e6) - 2.1 * megahertz.length, 68));
  for (const decibels of GRID_DB)
    parts.push(`${x(1e5)} ${y(decibels)} m ${x(1e8)} ${y(decibels)} l S`, label(decibels, left - 14, y(decibels) - 3));
  for (const [name, losses] of Object.entries(PRODUCTS)) {
    const path = sweep(60).map((hz, step) => `${x(hz)} ${y(losses[mode](hz))} ${step === 0 ? "m" : "l"}`);
    parts.push("1.2 w", ...path, "S", label(name, x(2e7), y(losses[mode](3e7) + 1.5)));
  }
  return parts.join("\n");
}

/** A cover, and then a plot for each mode. */
export function twoProducts(cover = "XF100 mains filters") {
  const plots = `${vectorPlot(50, "Symmetrical", "dm")}\n${vectorPlot(340, "Asymmetrical", "cm")}`;
  return file("xf100.pdf", pdf([label(cover, 50, 350), plots]));
}

/** A picture's size, and the frame of its plot, which runs from 100 kHz to 100 MHz and from 80 dB down to 0 dB. */
export const PICTURE = { width: 860, height: 480, left: 60, top: 40, right: 810, bottom: 440 };
const pictureX = (hz) => PICTURE.left + 250 * Math.log10(hz / 1e5);
const pictureY = (decibels) => PICTURE.bottom - ((PICTURE.bottom - PICTURE.top) * decibels) / 80;

function paint({ size, grid, curves }) {
  const canvas = Object.assign(document.createElement("canvas"), size);
  const pen = canvas.getContext("2d");
  pen.fillStyle = "white";
  pen.fillRect(0, 0, size.width, size.height);
  pen.fillStyle = "black";
  for (const line of grid) pen.fillRect(...line);
  pen.lineWidth = 2.5;
  for (const { points, dashes } of curves) {
    pen.setLineDash(dashes);
    pen.beginPath();
    for (const point of points) pen.lineTo(...point);
    pen.stroke();
  }
  const greys = pen.getImageData(0, 0, size.width, size.height).data.filter((_, index) => index % 4 === 0);
  return { png: canvas.toDataURL().split(",")[1], greys: [...greys] };
}

/** The first product in black, with CM dashed: as a picture, and as a PDF that holds nothing but that picture. */
export async function pictured(page, { hasGrid = true } = {}) {
  const { width, height, left, top, right, bottom } = PICTURE;
  const upright = GRID_HZ.map((hz) => [pictureX(hz) - 0.5, top, 1, bottom - top]);
  const level = GRID_DB.map((decibels) => [left, pictureY(decibels) - 0.5, right - left, 1]);
  const curve = (loss, dashes) => ({ points: sweep(300).map((hz) => [pictureX(hz), pictureY(loss(hz))]), dashes });
  const { dm, cm } = PRODUCTS["XF100-3"];
  const { png, greys } = await page.evaluate(paint, {
    size: { width, height },
    grid: hasGrid ? [...upright, ...level] : [],
    curves: [curve(dm, []), curve(cm, [12, 6])],
  });
  const image = {
    keys: `/Subtype /Image /Width ${width} /Height ${height} /ColorSpace /DeviceGray /BitsPerComponent 8 /Filter /FlateDecode`,
    data: deflateSync(Buffer.from(greys)),
  };
  return {
    picture: file("XF100-3.png", Buffer.from(png, "base64")),
    scan: file("scan.pdf", pdf([`${width / 2} 0 0 ${height / 2} 80 60 cm /X0 Do`], { xObjects: [image] })),
  };
}

/** Waits until the dialog has drawn its large pictures. */
export async function drawn(page) {
  await page.locator(".scene canvas").first().waitFor();
  await page.locator('.scene canvas[aria-busy="true"]').first().waitFor({ state: "detached" });
}

/** The place on the screen of a frequency and a loss, going by the plot's four marked lines. */
export async function onPlot(page, hz, decibels) {
  await drawn(page);
  const lines = await page
    .locator(".marked-line")
    .evaluateAll((all) =>
      all.map((line) => line.getBoundingClientRect()).map(({ x, y, width, height }) => [x + width / 2, y + height / 2]),
    );
  const [[left], [right], [, top], [, bottom]] = lines;
  return [left + ((right - left) * Math.log10(hz / 1e5)) / 3, bottom + ((top - bottom) * decibels) / 80];
}
