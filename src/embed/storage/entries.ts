// What localStorage holds for one store of work. It answers at once, so it decides which state is the stored one.

/** A small text itself, or the id of a large one in IndexedDB. */
export type Part = { text: string } | { id: string };

/** Stands in for a project that is too large for localStorage. */
export interface Parts {
  document: Part;
  files: Part;
}

const PREFIXES = {
  /** The project's JSON, which is all that the first release stored; or its `Parts`. */
  work: "filterfit:",
  /** The `Parts` of a later state, which holds if all of them have reached IndexedDB. */
  next: "filterfit-next:",
  /** When the store was last opened or written, in milliseconds since 1970. */
  used: "filterfit-used:",
  /** Present while no later edit has failed to be stored. A failure removes it, which works in a full storage too. */
  latest: "filterfit-latest:",
};
type Entry = keyof typeof PREFIXES;

const PARTS_START = '{"parts":';

export const partsEntry = (parts: Parts): string => JSON.stringify({ parts });

function isPart(part: { text?: unknown; id?: unknown } | undefined): boolean {
  return typeof part?.text === "string" || typeof part?.id === "string";
}

/** `undefined` for any other text, which is then read as a project. */
export function partsOf(entry: string | null): Parts | undefined {
  if (!entry?.startsWith(PARTS_START)) return undefined;
  try {
    const { parts } = JSON.parse(entry) as { parts: Parts };
    return isPart(parts.document) && isPart(parts.files) ? parts : undefined;
  } catch {
    return undefined;
  }
}

export function idsOf(entry: string | null): string[] {
  const parts = partsOf(entry);
  return parts ? [parts.document, parts.files].flatMap((part) => ("id" in part ? [part.id] : [])) : [];
}

/** Where storage is forbidden, everything but `set` throws. */
export class Entries {
  constructor(readonly name: string) {}

  /** The names of all the stores that have any entry. */
  static names(): Set<string> {
    const names = new Set<string>();
    for (const key of Object.keys(localStorage)) {
      const prefix = Object.values(PREFIXES).find((each) => key.startsWith(each));
      if (prefix) names.add(key.slice(prefix.length));
    }
    return names;
  }

  key(entry: Entry): string {
    return PREFIXES[entry] + this.name;
  }

  get(entry: Entry): string | null {
    return localStorage.getItem(this.key(entry));
  }

  /** Returns whether there was room. */
  set(entry: Entry, text: string): boolean {
    try {
      localStorage.setItem(this.key(entry), text);
      return true;
    } catch {
      return false;
    }
  }

  remove(entry: Entry): void {
    localStorage.removeItem(this.key(entry));
  }

  removeAll(): void {
    for (const entry of Object.keys(PREFIXES) as Entry[]) this.remove(entry);
  }

  idsInUse(): string[] {
    return [...idsOf(this.get("work")), ...idsOf(this.get("next"))];
  }

  /** Work that has never been marked comes from the first release, and counts as the latest. */
  isBehind(): boolean {
    return this.get("used") !== null && this.get("latest") === null;
  }

  markLatest(): void {
    if (this.set("latest", "yes")) this.set("used", String(Date.now()));
  }

  markBehind(): void {
    this.remove("latest");
    this.set("used", String(Date.now()));
  }

  markUsed(): void {
    if (this.isBehind()) this.markBehind();
    else this.markLatest();
  }
}
