// The PDF module, which stands as inert text at the very end of index.html. filterfit.js alone has none.
import { domLoaded } from "../loading";
import { unpack } from "../packed";

const ID = "filterfit-pdf";

/** A hosted page starts while this is still on its way. */
async function packedModule(): Promise<string | undefined> {
  await domLoaded();
  return document.querySelector(`script#${ID}`)?.textContent;
}

/** The element, for an offline copy. */
export async function pdfModuleHtml(): Promise<string> {
  const text = await packedModule();
  return text === undefined || text.includes("<") ? "" : `<script type="text/plain" id="${ID}">${text}</script>`;
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Undefined if this page has none. Rejects if it is incomplete. */
export async function pdfModule(): Promise<WebAssembly.Module | undefined> {
  if (!compiled) {
    const text = await packedModule();
    if (text === undefined) return undefined;
    compiled ??= unpack(text).then((bytes) => WebAssembly.compile(bytes));
  }
  return compiled;
}
