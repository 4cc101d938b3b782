// A project's JSON comes in two parts, so that an edit does not write out its files again.

/** `document` is a JSON object that has keys, but not "files". */
export const joined = (document: string, files: string): string => `${document.slice(0, -1)},"files":${files}}`;

/** No "</script>" or "<!--" in a name can then break out of an element. The files' part comes so already. */
export const scriptSafe = (json: string): string => json.replaceAll("<", "\\u003c");

/** In characters: a few hundredths of a second's work. */
const LONGEST_SLICE = 4_000_000;

/** Lets the page respond between its slices. A hidden tab would slow a timer down. */
async function blobOf(text: string, earlier: Blob[] = []): Promise<Blob> {
  if (text.length <= LONGEST_SLICE) return new Blob([...earlier, text]);
  // A pair of surrogates stays together.
  const length = LONGEST_SLICE + Number((text.codePointAt(LONGEST_SLICE - 1) ?? 0) > 0xffff);
  const slice = new Blob([text.slice(0, length)]);
  await slice.slice(0, 1).arrayBuffer();
  return blobOf(text.slice(length), [...earlier, slice]);
}

/** The same as `joined`, as a file to download. A specific type would make some browsers add an extension. */
export async function projectFile(document: string, files: string): Promise<Blob> {
  return new Blob([`${document.slice(0, -1).trimEnd()},"files":`, await blobOf(files), "}"], {
    type: "application/octet-stream",
  });
}
