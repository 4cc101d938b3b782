// One instance of the PDF module (crates/pdf/src/module), which holds one file.

/** A function of the module, and its arguments. The bytes of the file come with "open". */
export type Request =
  | { call: "open"; bytes: Uint8Array }
  | { call: "find"; arguments: [index: number] }
  | {
      call: "draw";
      arguments: [index: number, left: number, top: number, pixelsPerPoint: number, width: number, height: number];
    };

export type ModuleFault = "damaged" | "cut-short" | "password" | "encryption" | "memory" | "time";

/** After a fault the instance must not be used again. */
export type Reply = { answer: Uint8Array<ArrayBuffer> } | { fault: ModuleFault };

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  open(): void;
  find(...numbers: number[]): void;
  draw(...numbers: number[]): void;
}

/** This function's text is also a worker's source, so it uses nothing from outside itself. */
export async function instantiate(module: WebAssembly.Module, limitMs: number): Promise<(request: Request) => Reply> {
  let deadline = 0;
  let reply: Reply;
  const bytesAt = (start: number, length: number) => new Uint8Array(exports.memory.buffer, start >>> 0, length);
  const stop = (fault: ModuleFault): never => {
    reply = { fault };
    throw new Error(fault);
  };
  const host = {
    answer: (start: number, length: number) => (reply = { answer: bytesAt(start, length).slice() }),
    fail: (start: number, length: number) => stop(new TextDecoder().decode(bytesAt(start, length)) as ModuleFault),
    check_time: () => Date.now() > deadline && stop("time"),
  };
  const exports = (await WebAssembly.instantiate(module, { host })).exports as unknown as Exports;

  return (request) => {
    deadline = Date.now() + limitMs;
    reply = { fault: "damaged" };
    try {
      if (request.call === "open") {
        bytesAt(exports.reserve(request.bytes.length), request.bytes.length).set(request.bytes);
        exports.open();
      } else {
        exports[request.call](...request.arguments);
      }
    } catch {
      // `stop` has named its fault. Anything else is a panic, or a stack that is full.
      if (!("fault" in reply)) reply = { fault: "damaged" };
    }
    return reply;
  };
}
