// What the page and the element both give a calculator.
import { type Document, Mounted, styles } from "filterfit-wasm";
import { droppedFiles } from "./folders";
import { pdfModuleHtml } from "./pdf/payload";
import { projectFile, scriptSafe } from "./project-json";
import type { Store } from "./storage/store";

export interface MountOptions {
  view: string | null;
  plot: string | null;
  /** Where edits are kept in the browser; null keeps nothing. */
  store: Store | null;
  isPage?: boolean;
  isExample?: boolean;
  notice?: string;
  firstPaint?: Promise<void>;
  /** An element's. Called with each new valid project, which it must free. */
  changed?(document: Document): void;
  /** A page's. Called with the same, as the two parts of its JSON. */
  keepInPage?(document: string, files: string): void;
}

const script = (): string => `(${filterFitBundle.toString()})();`;

/** The page starts as soon as its script has run, so the project stands before it and the PDF module after it. */
async function offlinePage(document: string, files: string): Promise<Blob> {
  const parts = [
    `${SHELL[0]}<script type="application/json" id="filterfit-project">`,
    await projectFile(scriptSafe(document), files),
    `</script><script data-filterfit-page>${script()}</script>${await pdfModuleHtml()}${SHELL[1]}`,
  ];
  return new Blob(parts, { type: "application/octet-stream" });
}

let sheet: CSSStyleSheet | undefined;

/** A constructed sheet needs no style-src in a Content-Security-Policy. */
export function adoptStyles(root: DocumentOrShadowRoot): void {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(styles());
  }
  root.adoptedStyleSheets = [sheet];
}

export function mount(parent: HTMLElement, document: Document, options: MountOptions): Mounted {
  return new Mounted(parent, document, { ...options, script, offlinePage, projectFile, droppedFiles });
}
