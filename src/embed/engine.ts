// Starts the wasm module, and passes projects to it.
import { Document, initSync } from "filterfit-wasm";
import { unpack } from "./packed";

/** As in src/project/document.rs. */
const MAX_PROJECT_MB = 500;

async function start(): Promise<void> {
  // The bundler writes PAYLOAD out wherever it is named, so it is named once.
  const module = await unpack(PAYLOAD);
  // Waiting for the compiler would put the parsing of the PDF module's text ahead of the first verdict.
  initSync({ module });
}

export const ready: Promise<void> = start().catch((cause: unknown) => {
  throw new Error(
    "FilterFit cannot start, as WebAssembly is switched off here or forbidden by the page’s security policy " +
      `(which must allow 'wasm-unsafe-eval'). The browser says: ${messageOf(cause)}`,
  );
});
// Whoever uses it reports the failure; by itself it is no error of the host's.
ready.catch(() => {});

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For ASCII, which large files nearly always are, this is three times as fast as `encode`. */
function utf8(text: string): Uint8Array {
  const [encoder, bytes] = [new TextEncoder(), new Uint8Array(text.length)];
  return encoder.encodeInto(text, bytes).read === text.length ? bytes : encoder.encode(text);
}

export function parseDocument(json: string): Document {
  if (json.length > MAX_PROJECT_MB * 2 ** 20)
    throw new Error(`Project: it is larger than the limit of ${MAX_PROJECT_MB} MB`);
  return Document.parse(utf8(json));
}

/** JSON would turn NaN into null, which means "absent"; as text it is refused by name. */
function keepNonFinite(_key: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

export function toDocument(project: unknown): Document {
  if (typeof project === "string") return parseDocument(project);
  const files: unknown = (project as FilterFit.Project | null)?.files;
  const entries: [string, { text?: unknown } | null][] = files?.constructor === Object ? Object.entries(files) : [];
  const texts = entries.flatMap(([name, file]) => (typeof file?.text === "string" ? [{ name, text: file.text }] : []));
  const others = Object.fromEntries(entries.filter(([, file]) => typeof file?.text !== "string"));
  let json: string | undefined;
  try {
    json = JSON.stringify(texts.length > 0 ? { ...(project as object), files: others } : project, keepNonFinite);
  } catch (cause) {
    throw new Error(`Project: it cannot be written as JSON: ${messageOf(cause)}`, { cause });
  }
  const document = parseDocument(json ?? "null");
  try {
    for (const { name, text } of texts) document.put_file(name, utf8(text));
  } catch (error) {
    document.free();
    throw error;
  }
  return document;
}

/** Frees the document when `use` is done with it. */
export function consume<T>(document: Document, use: (document: Document) => T): T {
  try {
    return use(document);
  } finally {
    document.free();
  }
}
