// A project's JSON comes in two parts, so that an edit does not write out its files again.

/** `document` is a JSON object that has keys, but not "files". */
export const joined = (document: string, files: string): string => `${document.slice(0, -1)},"files":${files}}`;

/** No "</script>" or "<!--" in a name can then break out of an element. The files' part comes so already. */
export const scriptSafe = (json: string): string => json.replaceAll("<", "\\u003c");
