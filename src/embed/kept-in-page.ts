// The current project in the DOM, which is what the browser's "Save page as" stores. It stands ahead of the script.
import { joined, scriptSafe } from "./project-json";

const PROJECT_ID = "filterfit-project";
const FILES_ID = "filterfit-files";
/** In characters. Longer files have an element of their own, which an edit leaves alone. */
const LONGEST_JOINED_FILES = 100_000;

let filesApart: string | undefined;

function holder(parent: HTMLElement, id: string): HTMLElement {
  const found = document.getElementById(id);
  if (found) return found;
  const made = Object.assign(document.createElement("script"), { type: "application/json", id });
  parent.after(made);
  return made;
}

export function keepInPage(parent: HTMLElement, project: string, files: string): void {
  const isApart = files.length > LONGEST_JOINED_FILES;
  holder(parent, PROJECT_ID).textContent = isApart ? scriptSafe(project) : joined(scriptSafe(project), files);
  if (!isApart) document.getElementById(FILES_ID)?.remove();
  else if (files !== filesApart) holder(parent, FILES_ID).textContent = files;
  filesApart = isApart ? files : undefined;
}

/** The JSON of the project that this page came with, if any. */
export function keptInPage(): string | null {
  const [project, files] = [PROJECT_ID, FILES_ID].map((id) => document.getElementById(id)?.textContent);
  if (typeof project !== "string") return null;
  return files ? joined(project, files) : project;
}
