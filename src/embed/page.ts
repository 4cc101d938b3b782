// The whole page: index.html, an offline copy, or either in a frame.
import { Document, type Mounted } from "filterfit-wasm";
import { consume, messageOf, parseDocument, ready } from "./engine";
import { adoptStyles, mount } from "./host";
import { keepInPage, keptInPage } from "./kept-in-page";
import { clearOldCopies, copyName } from "./storage/copies";
import { Store } from "./storage/store";

/** Tidying the storage waits until the page has long been usable. */
const TIDYING_DELAY_MS = 1000;

function validated(given: Document): Document {
  try {
    given.validate();
    return given;
  } catch (error) {
    given.free();
    throw error;
  }
}

/** All that the page needs before it shows anything. Whoever takes it must free `given`. */
interface Opening {
  fragment: URLSearchParams;
  /** The project in the link or in the file. */
  given?: Document;
  notice?: string;
  store: Store | null;
}

/** Stored work is read first, so that the example is never shown, and edited, in its place. */
async function prepare(inside: string | null): Promise<Opening> {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const linked = fragment.get("project");
  let given: Document | undefined;
  let notice: string | undefined;
  try {
    if (linked !== null) given = validated(Document.unpack(linked));
    else if (inside !== null) given = validated(parseDocument(inside));
  } catch (error) {
    notice = `The project in this ${linked === null ? "file" : "link"} was not opened. ${messageOf(error)}`;
  }
  // A linked or packed project keeps its edits apart, so that it never replaces the user's own work.
  const name = given ? copyName(linked ?? inside ?? "") : "page";
  const isGuest = window.parent !== window || (fragment.get("view") ?? "workbench") !== "workbench";
  return { fragment, given, notice, store: isGuest ? null : await Store.open(name) };
}

function show(parent: HTMLElement, { fragment, given, notice, store }: Opening, firstPaint: Promise<void>): Mounted {
  const options = {
    view: fragment.get("view"),
    plot: fragment.get("plot"),
    store,
    isPage: true,
    isExample: !given,
    firstPaint,
    notice,
    keepInPage: (project: string, files: string) => keepInPage(parent, project, files),
  };
  parent.dataset.theme = fragment.get("theme") ?? "auto";
  // "Save page as" stores the live page, whose old content must go.
  parent.replaceChildren();
  return consume(given ?? Document.example(), (project) => mount(parent, project, options));
}

/** A hidden tab paints nothing, so it waits no longer than a moment. */
function nextPaint(): Promise<void> {
  return new Promise((done) => {
    requestAnimationFrame(() => setTimeout(done));
    queueMicrotask(() => setTimeout(done, 200));
  });
}

/** All that it needs stands before the script, so it does not wait for the rest of the page. */
export async function startPage(): Promise<void> {
  const parent = document.getElementById("filterfit-page");
  if (!parent) return;
  const inside = keptInPage();
  let mounted: Mounted | undefined;
  let latestRefresh = 0;
  const refresh = async (): Promise<void> => {
    const thisRefresh = ++latestRefresh;
    try {
      await ready;
      adoptStyles(document);
      mounted?.free();
      mounted = undefined;
      const opening = await prepare(inside);
      if (thisRefresh !== latestRefresh) return opening.given?.free();
      const painted = nextPaint();
      mounted = show(parent, opening, painted);
      if (opening.store) setTimeout(clearOldCopies, TIDYING_DELAY_MS);
      await painted;
      // The rest of the page is built in the tasks that follow.
      await new Promise((done) => setTimeout(done));
    } catch (error) {
      const message = Object.assign(document.createElement("p"), {
        className: "starting",
        role: "alert",
        textContent: messageOf(error),
      });
      parent.replaceChildren(message);
    }
  };
  addEventListener("hashchange", () => void refresh());
  await refresh();
}
