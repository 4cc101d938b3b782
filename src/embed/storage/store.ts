// One project's place in the browser's storage, which other tabs may share. crates/page/src/web/storage.rs is its other half.
//
// A small project goes whole into localStorage. Of a large one, the large parts go into IndexedDB first, and only then
// does localStorage point to them, so the stored state is always complete. Files are a part of their own: once they
// are stored, an edit is written at once, even as the tab closes.
import { joined } from "../project-json";
import { getText, putText, removeTexts } from "./database";
import { Entries, type Part, idsOf, partsEntry, partsOf } from "./entries";

/** In characters. localStorage holds about five million for a whole site, an element's host included. */
const LARGEST_SMALL_TEXT = 100_000;

/** No browser's localStorage takes more, and trying would hold up the page at each edit. */
const LARGEST_WHOLE_TEXT = 12_000_000;

/** "changed": another tab wrote since this one last read. "overtaken": a later write or read took over. */
export type Written = "stored" | "forbidden" | "full" | "changed" | "overtaken";

export interface Found {
  /** A project's JSON, or null for none. */
  text: string | null;
  /** Later edits were made, and not stored. */
  isBehind: boolean;
  /** IndexedDB did not give all the parts. `text` then lacks its files, or is null. */
  isIncomplete: boolean;
}

/** A text that is in IndexedDB, or on its way there. */
interface LargeText {
  id: string;
  text: string;
  isStored: boolean;
  arrival: Promise<void>;
}

const NOTHING: Found = { text: null, isBehind: false, isIncomplete: false };

const newId = (): string => crypto.getRandomValues(new Uint32Array(3)).join("-");

export class Store {
  #found: Found = NOTHING;
  readonly #entries: Entries;
  /** The entry as this tab last read or wrote it. */
  #lastSeen: string | null = null;
  /** The entry of the write under way. A tab that opens meanwhile may complete it. */
  #awaited: string | undefined;
  #largeTexts: LargeText[] = [];
  /** IndexedDB may hold a text that no entry points to any more. */
  #mayHaveLeftovers = false;
  /** Counts reads and writes, so that a slow write can tell that it has been overtaken. */
  #turn = 0;

  private constructor(name: string) {
    this.#entries = new Entries(name);
  }

  /** It never rejects, and touches IndexedDB only if large work is stored. */
  static async open(name: string): Promise<Store> {
    const store = new Store(name);
    store.#found = await store.read();
    return store;
  }

  /** What was there at the opening. It is given once, so that megabytes are not kept for nothing. */
  takeFound(): Found {
    const found = this.#found;
    this.#found = NOTHING;
    return found;
  }

  /** Whether a "storage" event tells of another tab's work in this store. */
  isChangedBy({ key, newValue }: StorageEvent): boolean {
    return key === this.#entries.key("work") && this.#isForeign(newValue);
  }

  #isForeign(entry: string | null): boolean {
    return entry !== null && entry !== this.#lastSeen && entry !== this.#awaited;
  }

  /** After this, a write may replace whatever is stored now. */
  claim(): void {
    this.#largeTexts = [];
    try {
      this.#lastSeen = this.#entries.get("work");
    } catch {
      // The write will say that storage is forbidden.
    }
  }

  /** After this, a write may replace what was read. */
  async read(): Promise<Found> {
    this.#turn++;
    try {
      return await this.#readLatest();
    } catch {
      return NOTHING;
    }
  }

  async #readLatest(): Promise<Found> {
    const entries = this.#entries;
    const work = entries.get("work");
    const next = entries.get("next");
    const ofNext = next === null ? undefined : await this.#gather(next);
    const isNextWhole = next !== null && ofNext?.isIncomplete === false;
    const gathered = isNextWhole ? ofNext : await this.#gather(work);
    // Another tab has written meanwhile, and may have removed the parts.
    if (entries.get("work") !== work) return this.#readLatest();

    this.#lastSeen = work;
    if (isNextWhole) this.#commit(next);
    const isBehind = !isNextWhole && entries.isBehind();
    if (work !== null) entries.markUsed();
    return { ...gathered, isBehind };
  }

  async #gather(entry: string | null): Promise<Omit<Found, "isBehind">> {
    this.#largeTexts = [];
    const parts = partsOf(entry);
    if (!parts) return { text: entry, isIncomplete: false };
    const [document, files] = await Promise.all([this.#textOf(parts.document), this.#textOf(parts.files)]);
    return {
      text: document === undefined ? null : joined(document, files ?? "{}"),
      isIncomplete: document === undefined || files === undefined,
    };
  }

  async #textOf(part: Part): Promise<string | undefined> {
    if ("text" in part) return part.text;
    const text = await getText(this.#entries.name, part.id).catch(() => undefined);
    if (text !== undefined) this.#largeTexts.push({ id: part.id, text, isStored: true, arrival: Promise.resolve() });
    return text;
  }

  /** Answers at once, unless a part must go to IndexedDB first. With `isLeaving`, the page may not live to see that. */
  write(document: string, files: string, isLeaving: boolean): Written | Promise<Written> {
    const turn = ++this.#turn;
    const obstacle = this.#obstacle();
    if (obstacle) return obstacle;
    const commitWhole = (): boolean => files.length <= LARGEST_WHOLE_TEXT && this.#commit(joined(document, files));
    const isSmall = document.length + files.length <= LARGEST_SMALL_TEXT;
    if (isSmall && commitWhole()) return "stored";

    // If even a small project found no room, all of it goes to IndexedDB.
    const partFor = (text: string): Part =>
      isSmall || text.length > LARGEST_SMALL_TEXT ? { id: this.#send(text).id } : { text };
    const entry = partsEntry({ document: partFor(document), files: partFor(files) });
    const ids = idsOf(entry);
    const needed = this.#largeTexts.filter(({ id }) => ids.includes(id));
    this.#largeTexts = needed;
    const commitParts = (): boolean => needed.every(({ isStored }) => isStored) && this.#commit(entry);
    if (commitParts() || (isLeaving && commitWhole())) return "stored";

    this.#entries.markBehind();
    this.#awaited = entry;
    // An earlier write that is left there would pass for the latest.
    if (!this.#entries.set("next", entry)) this.#entries.remove("next");
    return Promise.all(needed.map(({ arrival }) => arrival)).then(() => {
      if (turn !== this.#turn) return "overtaken";
      return this.#obstacle() ?? (commitParts() || commitWhole() ? "stored" : "full");
    });
  }

  #obstacle(): "forbidden" | "changed" | undefined {
    try {
      const entry = this.#entries.get("work");
      // The storage has been cleared, and the large texts perhaps with it.
      if (entry === null && this.#lastSeen !== null) this.claim();
      return this.#isForeign(entry) ? "changed" : undefined;
    } catch {
      return "forbidden";
    }
  }

  /** Starts it on its way to IndexedDB, unless it has been sent already. */
  #send(text: string): LargeText {
    const sent = this.#largeTexts.find((large) => large.text === text);
    // The very same string is known at once next time, where an equal one would be compared to its end.
    if (sent) return Object.assign(sent, { text });
    const id = newId();
    const arrival = putText(this.#entries.name, id, text).then(
      () => void (large.isStored = true),
      // The next write tries again.
      () => void (this.#largeTexts = this.#largeTexts.filter((other) => other !== large)),
    );
    const large: LargeText = { id, text, isStored: false, arrival };
    this.#largeTexts.push(large);
    this.#mayHaveLeftovers = true;
    return large;
  }

  /** Makes `entry` the stored state, if there is room for it. */
  #commit(entry: string): boolean {
    const entries = this.#entries;
    const idsBefore = entries.idsInUse();
    if (!entries.set("work", entry)) return false;
    entries.remove("next");
    entries.markLatest();
    this.#lastSeen = entry;
    this.#awaited = undefined;
    const ids = idsOf(entry);
    this.#largeTexts = this.#largeTexts.filter(({ id }) => ids.includes(id));
    if (this.#mayHaveLeftovers || idsBefore.some((id) => !ids.includes(id))) {
      removeTexts(entries.name, () => entries.idsInUse()).catch(() => {});
      this.#mayHaveLeftovers = false;
    }
    return true;
  }
}
