// Texts that are too large for localStorage, in IndexedDB. Every call rejects where the browser has none to offer.

const DATABASE = "filterfit";
const TABLE = "parts";
/** A browser may leave an opening unanswered, as while another tab deletes the database. */
const OPENING_TIMEOUT_MS = 10_000;

/** In characters. Chromium refuses a value of 127 MB, and copying one holds up the page. */
const LONGEST_PIECE = 12_000_000;

/** The store's name, the text's id within it, and which piece of a long text. */
type Key = [name: string, id: string] | [name: string, id: string, piece: number];

let connection: Promise<IDBDatabase> | undefined;

function open(): Promise<IDBDatabase> {
  return new Promise((done, fail) => {
    const request = indexedDB.open(DATABASE, 1);
    request.addEventListener("upgradeneeded", () => request.result.createObjectStore(TABLE));
    request.addEventListener("success", () => done(request.result));
    request.addEventListener("error", () => fail(request.error));
    setTimeout(() => fail(new Error("IndexedDB does not answer")), OPENING_TIMEOUT_MS);
  });
}

async function connect(): Promise<IDBDatabase> {
  try {
    const database = await open();
    const letGo = (): void => {
      database.close();
      connection = undefined;
    };
    database.addEventListener("versionchange", letGo);
    database.addEventListener("close", letGo);
    return database;
  } catch (error) {
    connection = undefined;
    throw error;
  }
}

/** Settles once the transaction is committed. Transactions run in the order of the calls. */
async function transact<T>(mode: IDBTransactionMode, act: (table: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  connection ??= connect();
  const transaction = (await connection).transaction(TABLE, mode);
  const request = act(transaction.objectStore(TABLE));
  return new Promise((done, fail) => {
    transaction.addEventListener("complete", () => done(request.result));
    transaction.addEventListener("abort", () => fail(transaction.error));
  });
}

const get = (key: Key): Promise<unknown> => transact("readonly", (table) => table.get(key));

async function put(key: Key, value: string | number): Promise<void> {
  await transact("readwrite", (table) => {
    const request = table.put(value, key);
    // Left to itself it would commit only after the page has heard back, and the tab may be closed by then.
    table.transaction.commit();
    return request;
  });
}

export async function getText(name: string, id: string): Promise<string | undefined> {
  const stored = await get([name, id]);
  if (typeof stored !== "number") return typeof stored === "string" ? stored : undefined;
  const pieces = await Promise.all(Array.from({ length: stored }, (_, index) => get([name, id, index])));
  return pieces.every((piece) => typeof piece === "string") ? pieces.join("") : undefined;
}

/** A long text goes in pieces, one after the other. Their count comes last, and so says that all have arrived. */
export async function putText(name: string, id: string, text: string): Promise<void> {
  if (text.length <= LONGEST_PIECE) return put([name, id], text);
  const count = Math.ceil(text.length / LONGEST_PIECE);
  const putFrom = async (index: number): Promise<void> => {
    if (index === count) return put([name, id], count);
    await put([name, id, index], text.slice(index * LONGEST_PIECE, (index + 1) * LONGEST_PIECE));
    return putFrom(index + 1);
  };
  try {
    await putFrom(0);
  } catch (error) {
    await transact("readwrite", (table) => table.delete(IDBKeyRange.bound([name, id], [name, id, count])));
    throw error;
  }
}

/** `idsInUse` is asked at the last moment, as another tab may be storing too. */
export async function removeTexts(name: string, idsInUse: () => string[]): Promise<void> {
  await transact("readwrite", (table) => {
    // An array sorts after every string, so this range holds all the ids of one name.
    const request = table.getAllKeys(IDBKeyRange.bound([name], [name, []]));
    request.addEventListener("success", () => {
      const kept = idsInUse();
      for (const key of request.result as Key[]) if (!kept.includes(key[1])) table.delete(key);
    });
    return request;
  });
}
