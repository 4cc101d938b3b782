// Runs an instance of the PDF module in a worker, or on the page's thread where a security policy forbids workers.
import { type Reply, type Request, instantiate } from "./instance";

/** For one request. A datasheet's page takes well under a second. */
const WORKER_LIMIT_MS = 6000;
/** Shorter, as the page does not answer meanwhile. */
const PAGE_THREAD_LIMIT_MS = 3000;

export interface Runner {
  readonly limitMs: number;
  /** One request at a time. */
  ask(request: Request): Promise<Reply>;
  end(): void;
}

/** The worker's whole script, with `instantiate`. Its first message is the module, and each later one a request. */
function serve(start: typeof instantiate, limitMs: number): void {
  self.onmessageerror = () => postMessage(false);
  self.onmessage = async ({ data: module }: MessageEvent<WebAssembly.Module>) => {
    const ask = await start(module, limitMs).catch(() => undefined);
    if (ask) self.onmessage = ({ data: request }: MessageEvent<Request>) => postMessage(ask(request));
    postMessage(ask !== undefined);
  };
}

/** Settles with `otherwise` if the worker fails, or is silent for too long. */
function exchange<Answer>(worker: Worker, message: unknown, otherwise: Answer): Promise<Answer> {
  return new Promise((done) => {
    const timer = setTimeout(() => done(otherwise), WORKER_LIMIT_MS);
    const settle = (answer: Answer): void => {
      clearTimeout(timer);
      done(answer);
    };
    worker.onmessage = ({ data }: MessageEvent<Answer>) => settle(data);
    worker.onerror = (event) => {
      event.preventDefault();
      settle(otherwise);
    };
    worker.postMessage(message);
  });
}

async function inWorker(module: WebAssembly.Module): Promise<Runner | undefined> {
  const source = `(${serve})(${instantiate}, ${WORKER_LIMIT_MS})`;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  let worker: Worker | undefined;
  try {
    const started = (worker = new Worker(url));
    if (await exchange(started, module, false)) {
      return {
        limitMs: WORKER_LIMIT_MS,
        ask: (request) => exchange<Reply>(started, request, { fault: "time" }),
        end: () => started.terminate(),
      };
    }
  } catch {
    // Some policies refuse at once, and others by an error event.
  } finally {
    URL.revokeObjectURL(url);
  }
  worker?.terminate();
  return undefined;
}

async function onPageThread(module: WebAssembly.Module): Promise<Runner> {
  const ask = await instantiate(module, PAGE_THREAD_LIMIT_MS);
  return {
    limitMs: PAGE_THREAD_LIMIT_MS,
    async ask(request) {
      // The browser paints and handles input between two requests.
      await new Promise((done) => setTimeout(done));
      return ask(request);
    },
    end() {},
  };
}

/** Each refusal is reported to the page's owner, so one is enough. */
let mayHaveWorker = true;

export async function startRunner(module: WebAssembly.Module): Promise<Runner> {
  const runner = mayHaveWorker ? await inWorker(module) : undefined;
  mayHaveWorker = runner !== undefined;
  return runner ?? onPageThread(module);
}
