// Writes the PDFs that the tests read.
import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";

const md5 = (...parts) => createHash("md5").update(Buffer.concat(parts)).digest();

function rc4(key, data) {
  const state = Array.from({ length: 256 }, (_, index) => index);
  const swap = (a, b) => ([state[a], state[b]] = [state[b], state[a]]);
  for (let i = 0, j = 0; i < 256; i++) swap(i, (j = (j + state[i] + key[i % key.length]) % 256));
  let [i, j] = [0, 0];
  return data.map((byte) => {
    i = (i + 1) % 256;
    j = (j + state[i]) % 256;
    swap(i, j);
    return byte ^ state[(state[i] + state[j]) % 256];
  });
}

/** Revision 2 of the standard security handler, from ISO 32000-1, 7.6.3. */
function encryption(userPassword) {
  const padding = Buffer.from("28BF4E5E4E758A4164004E56FFFA01082E2E00B6D0683E802F0CA9FE6453697A", "hex");
  const padded = (password) => Buffer.concat([Buffer.from(password), padding]).subarray(0, 32);
  const id = Buffer.alloc(16, 7);
  const owner = rc4(md5(padded("owner")).subarray(0, 5), padded(userPassword));
  const key = md5(padded(userPassword), owner, Buffer.from([0xfc, 0xff, 0xff, 0xff]), id).subarray(0, 5);
  const [o, u, file] = [owner, rc4(key, padding), id].map((bytes) => `<${bytes.toString("hex")}>`);
  return {
    trailer: `/ID [${file} ${file}] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${o} /U ${u} >>`,
    encrypt: (number, data) => rc4(md5(key, Buffer.from([number, number >> 8, 0, 0, 0])).subarray(0, 10), data),
  };
}

/** The number of the first of `xObjects`. They are named /X0, /X1 and so on. */
const FIRST_X_OBJECT = 4;

/** Each page and each of `xObjects` is a stream: its text, or `{keys, data}`. */
export function pdf(pages, { xObjects = [], size = [600, 400], pageKeys = "", password } = {}) {
  const firstPage = FIRST_X_OBJECT + xObjects.length;
  const names = xObjects.map((_, index) => `/X${index} ${FIRST_X_OBJECT + index} 0 R`).join(" ");
  const kids = pages.map((_, index) => `${firstPage + 2 * index} 0 R`).join(" ");
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Count ${pages.length} /Kids [${kids}] >>`,
    `<< /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> /XObject << ${names} >> >>`,
    ...xObjects,
    ...pages.flatMap((page, index) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${size.join(" ")}] /Resources 3 0 R ${pageKeys}
        /Contents ${firstPage + 2 * index + 1} 0 R >>`,
      typeof page === "string" ? { data: page } : page,
    ]),
  ];
  const security = password === undefined ? undefined : encryption(password);
  let text = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(text.length).padStart(10, "0")} 00000 n \n`;
    let body = object;
    if (typeof object !== "string") {
      const data = security?.encrypt(index + 1, Buffer.from(object.data)) ?? Buffer.from(object.data);
      body = `<< ${object.keys ?? ""} /Length ${data.length} >>\nstream\n${data.toString("latin1")}\nendstream`;
    }
    text += `${index + 1} 0 obj\n${body}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${security?.trailer ?? ""} >>`;
  return Buffer.from(`${text}${table}${trailer}\nstartxref\n${text.length}\n%%EOF\n`, "latin1");
}

export const form = (data) => ({ keys: "/Subtype /Form /BBox [0 0 600 400] /Resources 3 0 R", data });

/** A page of a few kilobytes that unpacks to 600 MB of spaces. */
export function bomb() {
  return { keys: "/Filter [/FlateDecode /FlateDecode]", data: deflateSync(deflateSync(Buffer.alloc(600e6, " "))) };
}

/** Forms that each draw the next ten times, so that "/X0 Do" is 10²⁰ calls. */
export const endlessForms = () =>
  Array.from({ length: 21 }, (_, level) => form(level < 20 ? `/X${level + 1} Do `.repeat(10) : ""));

/** A first-order low-pass filter with its corner at 20 kHz. */
export const plottedLoss = (hz) => 10 * Math.log10(1 + (hz / 20e3) ** 2);

/** A page with `plottedLoss` from 10 kHz to 100 MHz, on a grid of 0 to 80 dB. */
export function lossPlot() {
  const x = (hz) => (100 + 100 * Math.log10(hz / 1e4)).toFixed(3);
  const y = (decibels) => (80 + 3 * decibels).toFixed(3);
  const label = (words, left, bottom) => `BT /F 8 Tf ${left} ${bottom} Td (${words}) Tj ET`;
  const parts = ["0.3 w 0.5 G", label("Insertion loss \\(dB\\)", 100, 335), label("Frequency \\(Hz\\)", 270, 50)];
  for (const [decade, words] of ["10k", "100k", "1M", "10M", "100M"].entries()) {
    const start = 1e4 * 10 ** decade;
    parts.push(label(words, x(start) - 2.3 * words.length, 68));
    for (let hz = start; hz < 10 * start && hz <= 1e8; hz += start) parts.push(`${x(hz)} 80 m ${x(hz)} 320 l S`);
  }
  for (let decibels = 0; decibels <= 80; decibels += 10)
    parts.push(`100 ${y(decibels)} m 500 ${y(decibels)} l S`, label(decibels, 86, y(decibels) - 3));
  const frequencies = Array.from({ length: 81 }, (_, step) => 1e4 * 10 ** (step / 20));
  const path = frequencies.map((hz, step) => `${x(hz)} ${y(plottedLoss(hz))} ${step === 0 ? "m" : "l"}`);
  return [...parts, "1.2 w 0 0 1 RG", ...path, "S"].join("\n");
}
