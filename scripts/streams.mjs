// Sorts a module's code into streams of like bytes, which src/embed/streams.wat merges again.
// Opcodes, local variables and constants each have patterns of their own, so apart they compress a sixth better.
//
// An instruction is taken as a head, which stays in the first stream, and perhaps a number, which goes to another.
// This misreads a few bytes at rare instructions and between functions. That does no harm, as merging misreads them alike.

const STREAM = { heads: 0, labels: 1, functions: 2, locals: 3, loads: 4, stores: 5, i32: 6, i64: 7 };

/** @typedef {{headBytes: number, numberStream?: number}} Shape */

/** @type {[firstOpcode: number, lastOpcode: number, shape: Shape][]} Any other opcode stands alone. */
const SHAPES = [
  [0x02, 0x04, { headBytes: 2 }], // block, loop, if
  [0x0c, 0x0d, { headBytes: 1, numberStream: STREAM.labels }], // br, br_if
  [0x10, 0x10, { headBytes: 1, numberStream: STREAM.functions }], // call
  [0x11, 0x11, { headBytes: 3 }], // call_indirect
  [0x20, 0x22, { headBytes: 1, numberStream: STREAM.locals }], // local.get, local.set, local.tee
  [0x23, 0x24, { headBytes: 2 }], // global.get, global.set
  [0x28, 0x35, { headBytes: 2, numberStream: STREAM.loads }], // The head has the alignment, and the number is the offset.
  [0x36, 0x3e, { headBytes: 2, numberStream: STREAM.stores }],
  [0x41, 0x41, { headBytes: 1, numberStream: STREAM.i32 }], // i32.const
  [0x42, 0x42, { headBytes: 1, numberStream: STREAM.i64 }], // i64.const
  [0x43, 0x43, { headBytes: 5 }], // f32.const
  [0x44, 0x44, { headBytes: 9 }], // f64.const
  [0xfc, 0xfc, { headBytes: 2 }], // An opcode of two bytes
];

/** @type {Shape[]} */
const SHAPE_BY_OPCODE = Array.from(
  { length: 256 },
  (_, opcode) => SHAPES.find(([first, last]) => first <= opcode && opcode <= last)?.[2] ?? { headBytes: 1 },
);

/** @type {(module: Uint8Array, at: number) => Uint8Array} In LEB128, where a byte's top bit says that more follows. */
function numberAt(module, at) {
  let length = 1;
  while (module[at + length - 1] >= 0x80) length++;
  return module.subarray(at, at + length);
}

const FIRST_SECTION_AT = 8;
const CODE_SECTION = 10;

/** @type {(module: Uint8Array) => {start: number, end: number}} */
function findCode(module) {
  for (let at = FIRST_SECTION_AT; at < module.length;) {
    const size = numberAt(module, at + 1);
    const start = at + 1 + size.length;
    const end = start + size.reduceRight((higher, byte) => 0x80 * higher + (byte & 0x7f), 0);
    if (module[at] === CODE_SECTION) return { start, end };
    at = end;
  }
  throw new Error("the module has no code");
}

/** @type {(module: Uint8Array) => Uint8Array} The module with streams in place of its code, behind the header of streams.wat. */
export function splitIntoStreams(module) {
  const code = findCode(module);
  /** @type {number[][]} */
  const streams = Object.values(STREAM).map(() => []);
  let at = code.start;
  /** @type {(stream: number, bytes: Uint8Array) => void} */
  const move = (stream, bytes) => {
    streams[stream].push(...bytes);
    at += bytes.length;
  };
  while (at < code.end) {
    const { headBytes, numberStream } = SHAPE_BY_OPCODE[module[at]];
    move(STREAM.heads, module.subarray(at, at + headBytes));
    if (numberStream) move(numberStream, numberAt(module, at));
  }

  const shapes = Buffer.from(SHAPE_BY_OPCODE.flatMap((shape) => [shape.headBytes, 4 * (shape.numberStream ?? 0)]));
  const bounds = Buffer.alloc(4 * (streams.length + 1));
  let bound = bounds.length + shapes.length + code.start;
  for (const [index, stream] of [...streams, []].entries()) {
    bounds.writeUInt32LE(bound, 4 * index);
    bound += stream.length;
  }
  const sorted = streams.map((stream) => Buffer.from(stream));
  return Buffer.concat([bounds, shapes, module.subarray(0, code.start), ...sorted, module.subarray(at)]);
}
