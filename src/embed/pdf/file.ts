// An open PDF, for crates/page/src/web/pdf.rs. Every rejection is a sentence for the user.
import { type Fault, MAX_PAGES, explain } from "./faults";
import type { Reply, Request } from "./instance";
import { pdfModule } from "./payload";
import { type Runner, startRunner } from "./runner";

/** Every browser has canvases of this size. */
const MAX_SIDE_PIXELS = 8192;
const MAX_PIXELS = 4096 * 4096;
/** Each costs seconds, and a file may have nothing else. */
const MAX_PAGES_OVER_LIMITS = 2;

const parseJson = (bytes: Uint8Array): unknown => JSON.parse(new TextDecoder().decode(bytes));

class OpenPdf {
  pageCount = 0;
  /** Absent after a fault, until the next request opens the file afresh. */
  #runner: Runner | undefined;
  #limitMs = 0;
  #queue: Promise<unknown> = Promise.resolve();
  readonly #pagesOverLimits = new Map<number, Fault>();
  #isClosed = false;

  constructor(
    private readonly name: string,
    private readonly bytes: Uint8Array,
    private readonly module: WebAssembly.Module,
  ) {}

  async open(): Promise<void> {
    const reply = await this.#start();
    if ("fault" in reply) throw explain(this.name, reply.fault, this.#limitMs);
    this.pageCount = parseJson(reply.answer) as number;
    if (this.pageCount <= MAX_PAGES) return;
    this.close();
    throw explain(this.name, "pages");
  }

  /** A `filterfit_datasheet::Page`. */
  async find(index: number): Promise<unknown> {
    return parseJson(await this.#inTurn(index, { call: "find", arguments: [index] }));
  }

  /** The area is in points. */
  async draw(index: number, left: number, top: number, width: number, height: number, pixelsPerPoint: number) {
    const [columns, rows] = [width, height].map((points) => Math.max(1, Math.round(points * pixelsPerPoint)));
    const fits = pixelsPerPoint > 0 && Math.max(columns, rows) <= MAX_SIDE_PIXELS && columns * rows <= MAX_PIXELS;
    if (!fits) throw this.#explain(index, "pixels");
    const request: Request = { call: "draw", arguments: [index, left, top, pixelsPerPoint, columns, rows] };
    const pixels = await this.#inTurn(index, request);
    return new ImageData(new Uint8ClampedArray(pixels.buffer), columns, rows);
  }

  close(): void {
    this.#isClosed = true;
    this.#endRunner();
  }

  #endRunner(): void {
    this.#runner?.end();
    this.#runner = undefined;
  }

  #explain(index: number, fault: Fault): string {
    return explain(`${this.name}, page ${index + 1}`, fault, this.#limitMs);
  }

  async #start(): Promise<Reply | { fault: Fault }> {
    try {
      this.#runner = await startRunner(this.module);
    } catch {
      return { fault: "broken-reader" };
    }
    this.#limitMs = this.#runner.limitMs;
    return this.#ask({ call: "open", bytes: this.bytes });
  }

  async #ask(request: Request): Promise<Reply | { fault: Fault }> {
    const reply = this.#runner && !this.#isClosed ? await this.#runner.ask(request) : { fault: "closed" as const };
    if ("fault" in reply) this.#endRunner();
    return reply;
  }

  /** A request's time counts from when those before it are done. */
  #inTurn(index: number, request: Request): Promise<Uint8Array<ArrayBuffer>> {
    const answer = this.#queue.then(() => this.#askOfPage(index, request));
    this.#queue = answer.catch(() => {});
    return answer;
  }

  async #askOfPage(index: number, request: Request): Promise<Uint8Array<ArrayBuffer>> {
    const known = this.#pagesOverLimits.get(index);
    if (known) throw this.#explain(index, known);
    if (this.#isClosed) throw this.#explain(index, "closed");
    if (this.#pagesOverLimits.size > MAX_PAGES_OVER_LIMITS) throw this.#explain(index, "given-up");

    const opened = this.#runner ? undefined : await this.#start();
    const reply = opened && "fault" in opened ? opened : await this.#ask(request);
    if ("answer" in reply) return reply.answer;
    if (reply.fault === "time" || reply.fault === "memory") this.#pagesOverLimits.set(index, reply.fault);
    throw this.#explain(index, reply.fault);
  }
}

export async function openPdf(name: string, bytes: Uint8Array): Promise<OpenPdf> {
  const module = await pdfModule().catch(() => Promise.reject(explain(name, "broken-reader")));
  if (!module) throw explain(name, "no-reader");
  const pdf = new OpenPdf(name, bytes, module);
  await pdf.open();
  return pdf;
}
