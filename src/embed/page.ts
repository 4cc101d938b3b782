// The whole page: index.html, an offline copy, or either in a frame.
import { Document, type Mounted } from "filterfit-wasm";
import { consume, messageOf, parseDocument, ready } from "./engine";
import { adoptStyles, domLoaded, mount } from "./host";

function hash(text: string): string {
  let value = 5381;
  for (let index = 0; index < text.length; index++) value = (Math.imul(value, 33) + text.charCodeAt(index)) | 0;
  return (value >>> 0).toString(36);
}

function validated(given: Document): Document {
  try {
    given.validate();
    return given;
  } catch (error) {
    given.free();
    throw error;
  }
}

/** Keeps the current project in the DOM, which is what the browser's "Save page as" stores. */
function keepInPage(project: Document): void {
  const holder =
    document.getElementById("filterfit-project") ??
    document.body.appendChild(
      Object.assign(document.createElement("script"), { type: "application/json", id: "filterfit-project" }),
    );
  holder.textContent = consume(project, (each) => each.json()).replaceAll("<", "\\u003c");
}

function show(parent: HTMLElement, inside: string | null, firstPaint: Promise<void>): Mounted {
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
  const view = fragment.get("view");
  // A linked or packed project keeps its edits apart, so that it never replaces the user's own work.
  const storage = given ? `copy-${hash(linked ?? inside ?? "")}` : "page";
  const isGuest = window.parent !== window || (view ?? "workbench") !== "workbench";
  const options = {
    view,
    plot: fragment.get("plot"),
    storage: isGuest ? null : storage,
    isPage: true,
    isExample: !given,
    firstPaint,
    notice,
  };
  parent.dataset.theme = fragment.get("theme") ?? "auto";
  // "Save page as" stores the live page, whose old content must go.
  parent.replaceChildren();
  return consume(given ?? Document.example(), (project) => mount(parent, project, { ...options, changed: keepInPage }));
}

/** A hidden tab paints nothing, so it waits no longer than a moment. */
function nextPaint(): Promise<void> {
  return new Promise((done) => {
    requestAnimationFrame(() => setTimeout(done));
    queueMicrotask(() => setTimeout(done, 200));
  });
}

export async function startPage(): Promise<void> {
  await domLoaded();
  const parent = document.getElementById("filterfit-page");
  if (!parent) return;
  const inside = document.getElementById("filterfit-project")?.textContent ?? null;
  let mounted: Mounted | undefined;
  const refresh = async (): Promise<void> => {
    try {
      await ready;
      adoptStyles(document);
      mounted?.free();
      mounted = undefined;
      const painted = nextPaint();
      mounted = show(parent, inside, painted);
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
