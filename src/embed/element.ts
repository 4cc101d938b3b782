// <filter-fit>: a calculator in someone else's page.
import { Document, type Mounted } from "filterfit-wasm";
import { consume, messageOf, parseDocument, ready, toDocument } from "./engine";
import { adoptStyles, mount } from "./host";
import { domLoaded } from "./loading";
import { Store } from "./storage/store";

/** Works the results out when they are first read, so that a page with no listener pays nothing. */
function lazyResults(document: Document): FilterFit.Results & { selected: number } {
  let results: FilterFit.Results | undefined;
  const get = (): FilterFit.Results => (results ??= consume(document, (each) => each.analyse()));
  return {
    selected: document.selected(),
    get frequency_hz() {
      return get().frequency_hz;
    },
    get unfiltered() {
      return get().unfiltered;
    },
    get filters() {
      return get().filters;
    },
    get warnings() {
      return get().warnings;
    },
  };
}

async function download(src: string): Promise<Document> {
  try {
    const response = await fetch(src);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return parseDocument(await response.text());
  } catch (cause) {
    const hint =
      location.protocol === "file:"
        ? " A page opened from a file cannot load another file: put the project inline."
        : "";
    throw new Error(`${src} could not be loaded (${messageOf(cause)}).${hint}`, { cause });
  }
}

export class FilterFitElement extends HTMLElement implements FilterFit.Element {
  static observedAttributes = ["src", "view", "plot", "storage"];

  readonly #root = this.attachShadow({ mode: "open" });
  readonly #message = Object.assign(document.createElement("p"), {
    className: "filterfit-message",
    role: "alert",
    hidden: true,
  });
  #mounted: Mounted | undefined;
  /** A project that is not shown yet: set by property, or put aside while the element is off the page. */
  #pending: unknown;
  #srcIsNew = false;
  /** Only the latest of overlapping updates may finish. */
  #update = 0;

  constructor() {
    super();
    this.#root.append(this.#message);
    // A property that was set before this script ran hides the accessor.
    if (Object.hasOwn(this, "project")) {
      const early = this.project;
      Reflect.deleteProperty(this, "project");
      this.project = early;
    }
  }

  get project(): FilterFit.Project | null {
    const project = this.#pending ?? (this.#mounted && consume(this.#mounted.document(), (each) => each.json()));
    return (typeof project === "string" ? JSON.parse(project) : (project ?? null)) as FilterFit.Project | null;
  }

  set project(project: FilterFit.Project | null) {
    this.#pending = project ?? undefined;
    this.#srcIsNew = false;
    void this.#refresh();
  }

  connectedCallback(): void {
    if (!this.#mounted) void this.#refresh();
  }

  disconnectedCallback(): void {
    // A move within the page is a removal and an insertion, and keeps everything.
    queueMicrotask(() => {
      if (this.isConnected || !this.#mounted) return;
      this.#pending ??= consume(this.#mounted.document(), (each) => each.json());
      this.#unmount();
    });
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (before === after) return;
    if (name === "src" && (this.#mounted || before !== null)) {
      this.#srcIsNew = after !== null;
      this.#pending = undefined;
    }
    void this.#refresh();
  }

  #unmount(): void {
    this.#mounted?.free();
    this.#mounted = undefined;
    this.#root.replaceChildren(this.#message);
  }

  /** The property, else the reader's edits, else src, else the script inside, else the example. */
  async #load(): Promise<Document> {
    const src = this.getAttribute("src");
    const inline = this.querySelector(':scope > script[type="application/json"]');
    if (this.#pending !== undefined) return toDocument(this.#pending);
    if (this.#mounted && !this.#srcIsNew) return this.#mounted.document();
    if (src !== null) return download(src);
    return inline ? parseDocument(inline.textContent) : Document.example();
  }

  async #openStore(): Promise<Store | null> {
    const name = this.getAttribute("storage");
    if (name === null) return null;
    // The calculator that is about to be replaced may hold a later edit than the store.
    this.#mounted?.flush();
    return Store.open(`element:${name}`);
  }

  async #refresh(): Promise<void> {
    const update = ++this.#update;
    const isCurrent = (): boolean => update === this.#update && this.isConnected;
    try {
      await Promise.all([ready, domLoaded()]);
      if (!isCurrent()) return;
      adoptStyles(this.#root);
      const loaded = await this.#load();
      const store = await this.#openStore();
      consume(loaded, (project) => isCurrent() && this.#show(project, store));
    } catch (error) {
      if (!isCurrent()) return;
      if (this.#mounted) this.#pending = undefined;
      const message = messageOf(error);
      Object.assign(this.#message, { textContent: `FilterFit: ${message}`, hidden: false });
      this.#announce("filterfit-error", { message });
    }
  }

  /** A faulty project or attribute throws before anything is replaced. */
  #show(project: Document, store: Store | null): void {
    project.validate();
    const parent = document.createElement("div");
    const mounted = mount(parent, project, {
      view: this.getAttribute("view"),
      plot: this.getAttribute("plot"),
      store,
      // Outside the calculator's own call, so that a listener may remove the element or set its project.
      changed: (each) => queueMicrotask(() => this.#announce("filterfit-results", lazyResults(each))),
    });
    this.#unmount();
    this.#root.append(parent);
    [this.#mounted, this.#pending, this.#srcIsNew, this.#message.hidden] = [mounted, undefined, false, true];
  }

  #announce(name: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
  }
}
