// Holds the state, and ties the page's parts to it.

import { Checker } from "./checker";
import { byId } from "./dom";
import { Editor } from "./editor";
import { gallery, type Lesson } from "./gallery";
import { Results } from "./results";
import { offerSigns } from "./signs";
import { BLANK, type Field, flush, forget, restore, type State, save, viewOf, visit } from "./state";

/** How long typing must pause before a check, and before the work of a view. */
const CHECK_MILLISECONDS = 60;
const WORK_MILLISECONDS = 250;

let state: State = BLANK;
let lessons: Lesson[] = [];
/** The index of the lesson that the program is, or was made from. */
let lastLesson = -1;

const fields = document.querySelectorAll<HTMLInputElement | HTMLSelectElement>("[name]:is(input, select)");
const menu = byId("gallery", HTMLSelectElement);
const editor = new Editor(byId("editor", HTMLElement), (program) => change({ program }, "typed"));
const checker = new Checker(editor);
const results = new Results((steps) => change({ steps }, "chosen"));

function change(changes: Partial<State>, how: "typed" | "chosen"): void {
  const isNewTerm = "program" in changes || "arguments" in changes;
  state = { ...state, ...(isNewTerm && { steps: "" }), ...changes };
  save(state);
  showState();
  if (isNewTerm) checker.update(state, CHECK_MILLISECONDS);
  results.update(state, how === "typed" ? WORK_MILLISECONDS : 0);
}

function open(opened: State): void {
  state = { ...opened, view: viewOf(opened) };
  editor.open(state.program);
  showState();
  checker.update(state, 0);
  results.update(state, 0);
}

function openAddress(): void {
  open(restore() ?? lessons[0]?.state ?? BLANK);
}

function openLesson(index: number): void {
  const lesson = lessons[index];
  if (lesson === undefined) return;
  visit(lesson.state);
  open(lesson.state);
}

function showState(): void {
  for (const field of fields) {
    const value = state[field.name as Field];
    if (field instanceof HTMLInputElement && field.type === "radio") field.checked = field.value === value;
    else if (field.value !== value) field.value = value;
  }
  for (const part of document.querySelectorAll<HTMLElement>("[data-views]")) {
    part.hidden = !part.dataset.views?.split(" ").includes(state.view);
  }
  // The menu's first entry is for a program of the user's own.
  menu.selectedIndex = 1 + lessons.findIndex((lesson) => lesson.state.program === state.program);
  const origin = lessons.findIndex((lesson) => state.program.startsWith(lesson.state.program.slice(0, 40)));
  if (origin >= 0) lastLesson = origin;
}

async function share(): Promise<void> {
  save(state);
  flush();
  const status = byId("shared", HTMLElement);
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = "Copied";
  } catch {
    status.textContent = "Copy it from the address bar";
  }
  setTimeout(() => status.replaceChildren(), 3000);
}

for (const field of fields) {
  const how = field.type === "text" ? "typed" : "chosen";
  field.addEventListener("input", () => change({ [field.name]: field.value }, how));
}
offerSigns(editor);
byId("reseed", HTMLButtonElement).addEventListener("click", () =>
  change({ seed: String(Math.floor(Math.random() * 1e6)) }, "chosen"),
);
byId("share", HTMLButtonElement).addEventListener("click", share);

lessons = await gallery();
menu.append(...lessons.map(({ title }, index) => new Option(`${index + 1}. ${title}`)));
menu.addEventListener("change", () => openLesson(menu.selectedIndex - 1));
byId("next", HTMLButtonElement).addEventListener("click", () => openLesson((lastLesson + 1) % lessons.length));
addEventListener("hashchange", () => {
  forget();
  openAddress();
});
openAddress();
