// The files of a drop, with those in any dropped folder.

type HandleItem = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };

const isHidden = ({ name }: { name: string }): boolean => name.startsWith(".");

async function filesOfHandle(handle: FileSystemHandle | null): Promise<File[]> {
  if (!handle || isHidden(handle)) return [];
  if (handle instanceof FileSystemFileHandle) return [await handle.getFile()];
  const found: Promise<File[]>[] = [];
  for await (const child of (handle as FileSystemDirectoryHandle).values()) found.push(filesOfHandle(child));
  return (await Promise.all(found)).flat();
}

async function filesOfEntry(entry: FileSystemEntry | null): Promise<File[]> {
  if (!entry || isHidden(entry)) return [];
  if (entry.isFile) return [await new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Promise<File[]>[] = [];
  // A folder is listed in batches, until an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    if (batch.length === 0) return (await Promise.all(found)).flat();
    found.push(...batch.map(filesOfEntry));
  }
}

/** The transfer lasts only as long as its event, so all of it is taken hold of before any waiting. */
export async function droppedFiles({ dataTransfer }: DragEvent): Promise<File[]> {
  const items: HandleItem[] = [...(dataTransfer?.items ?? [])].filter((item) => item.kind === "file");
  const found = items.map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    // A folder that cannot be listed is passed on as it is, to be refused by name.
    const itself = file ? [file] : [];
    if (!entry?.isDirectory) return itself;
    // On a page from file://, Chromium lists a folder only by its handle.
    return (item.getAsFileSystemHandle?.().then(filesOfHandle) ?? filesOfEntry(entry)).catch(() => itself);
  });
  return (await Promise.all(found)).flat();
}
