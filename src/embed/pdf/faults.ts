// Why a PDF, or a page of it, is not read, and what to do about it.
import type { ModuleFault } from "./instance";

/** More is a catalogue, of which the user wants a few pages. */
export const MAX_PAGES = 200;

export type Fault = ModuleFault | "no-reader" | "broken-reader" | "pages" | "pixels" | "given-up" | "closed";

const SCREENSHOT = "paste a screenshot of the plot here";
const REPRINT = `Print the pages that you need to a new PDF, or ${SCREENSHOT}.`;

/** `place` is the file's name, with the page if it is about one. */
export function explain(place: string, fault: Fault, limitMs = 0): string {
  const sentences: Record<Fault, string> = {
    "no-reader": `this copy of FilterFit has no PDF reader. Open the PDF in the full FilterFit page, or ${SCREENSHOT}.`,
    "broken-reader": `this page’s PDF reader is incomplete or cannot start. Load the page again, or ${SCREENSHOT}.`,
    damaged: `the PDF is damaged, or holds something that cannot be read. Download it again, or ${SCREENSHOT}.`,
    "cut-short": "the PDF is damaged: its end is missing. Download it again.",
    password: `the PDF is encrypted, and needs a password. Open it in a PDF viewer. ${REPRINT}`,
    encryption: `the PDF is encrypted in a way that cannot be read. Open it in a PDF viewer. ${REPRINT}`,
    memory: `reading it needs more memory than the limit of 512 MB. ${REPRINT}`,
    time: `reading it takes longer than the limit of ${limitMs / 1000} seconds. ${REPRINT}`,
    pages: `the PDF has more pages than the limit of ${MAX_PAGES}. ${REPRINT}`,
    pixels: `it is too large or too small to draw. Open it in a PDF viewer, and ${SCREENSHOT}.`,
    "given-up": `it was not read, as other pages were over the limits of time or memory. ${REPRINT}`,
    closed: "the PDF has been closed.",
  };
  return `${place}: ${sentences[fault]}`;
}
