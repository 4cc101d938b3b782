// Texts that are too large for localStorage, in IndexedDB. Every call rejects where the browser has none to offer.

const DATABASE = "filterfit";
const TABLE = "parts";
/** A browser may leave an opening unanswered, as while another tab deletes the database. */
const OPENING_TIMEOUT_MS = 10_000;

/** The store's name, and the text's id within it. */
type Key = [name: string, id: string];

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

export async function getText(name: string, id: string): Promise<string | undefined> {
  const text: unknown = await transact("readonly", (table) => table.get([name, id]));
  return typeof text === "string" ? text : undefined;
}

export async function putText(name: string, id: string, text: string): Promise<void> {
  await transact("readwrite", (table) => {
    const request = table.put(text, [name, id]);
    // Left to itself it would commit only after the page has heard back, and the tab may be closed by then.
    table.transaction.commit();
    return request;
  });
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
