// The edits of links and offline copies, each in a store of its own, which would otherwise pile up for ever.
import { removeTexts } from "./database";
import { Entries } from "./entries";

const COPY_PREFIX = "copy-";
/** Longer than the wait between two visits to a test lab. The manual and the notice of restored edits name it. */
const KEPT_DAYS = 180;
const DAY_MS = 24 * 3600 * 1000;

/** The name of the store for a link or a copy that holds this text. */
export function copyName(text: string): string {
  let hash = 5381;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 33) + text.charCodeAt(index)) | 0;
  return COPY_PREFIX + (hash >>> 0).toString(36);
}

function clearIfOld(entries: Entries): void {
  const used = entries.get("used");
  if (used === null) {
    // The first release kept no dates, so its copies' time starts now.
    entries.markLatest();
  } else if (Date.now() - Number(used) > KEPT_DAYS * DAY_MS) {
    const hasParts = entries.idsInUse().length > 0;
    entries.removeAll();
    if (hasParts) removeTexts(entries.name, () => entries.idsInUse()).catch(() => {});
  }
}

/** The page's own project and the elements' stores are never cleared. */
export function clearOldCopies(): void {
  try {
    for (const name of Entries.names()) if (name.startsWith(COPY_PREFIX)) clearIfOld(new Entries(name));
  } catch {
    // Where storage is forbidden there is nothing to clear.
  }
}
