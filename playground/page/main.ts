// Holds the state, and ties the page's parts to it.

import { flush, restore, save, visit } from "./address";
import { Checker } from "./checker";
import { byId } from "./dom";
import { Editor } from "./editor";
import { gallery } from "./gallery";
import { Menu } from "./menu";
import { Results } from "./results";
import { offerSigns } from "./signs";
import { BLANK, type Field, type Language, languageOf, type State, seeksPanic, viewOf } from "./state";

/** How long typing must pause before a check, and before the work of a view. */
const CHECK_MILLISECONDS = 60;
const WORK_MILLISECONDS = 250;

let state: State = BLANK;
/** The state whose reduction an edit has set aside. It goes on once the term is the same again. */
let parked: State | undefined;

const fields = document.querySelectorAll<HTMLInputElement | HTMLSelectElement>("[name]:is(input, select)");
const menu = new Menu(await gallery(), go);
const editor = new Editor(byId("editor", HTMLElement), (program) => change({ program }, "typed"));
const checker = new Checker(editor, (entry) => change({ entry }, "chosen"), retry);
const results = new Results({ change: (changes) => change(changes, "chosen"), resume, go, retry });

function change(changes: Partial<State>, how: "typed" | "chosen"): void {
  const isNewTerm = ["program", "arguments", "entry", "language"].some((field) => field in changes);
  if ("steps" in changes) parked = undefined;
  else if (isNewTerm && state.steps !== "") parked = state;
  keep({ ...state, ...(isNewTerm && { steps: "" }), ...changes }, how === "typed");
  if (isNewTerm) checker.update(state, how === "typed" ? CHECK_MILLISECONDS : 0);
  results.update({ ...state, ...(parked && { parked }) }, how === "typed" ? WORK_MILLISECONDS : 0);
}

/** Takes up the steps that were set aside, which the view shows already. */
function resume(steps: string): void {
  parked = undefined;
  keep({ ...state, steps }, false);
}

function keep(changed: State, isTyped: boolean): void {
  state = changed;
  save(state);
  menu.changed(state, isTyped);
  showState();
}

function open(opened: State): void {
  state = { ...opened, language: languageOf(opened), view: viewOf(opened) };
  parked = undefined;
  menu.opened(state);
  showState();
  retry();
}

function retry(): void {
  checker.update(state, 0);
  results.update(state, 0);
}

function go(next: State): void {
  visit(next);
  open(next);
}

/** Text of the user's own stays, since it may have been pasted before the switch. */
function switchTo(language: Language): void {
  if (menu.isOwn(state) || state.program.trim() === "") {
    change({ language, view: viewOf({ ...state, language }) }, "chosen");
  } else {
    go(menu.firstLesson(language));
  }
}

function showState(): void {
  editor.open(state.program, languageOf(state));
  for (const field of fields) {
    const value = state[field.name as Field];
    if (field instanceof HTMLInputElement && field.type === "radio") field.checked = field.value === value;
    else if (field.value !== value) field.value = value;
  }
  const view = seeksPanic(state) ? "panic" : state.view;
  document.body.className = `${state.language} ${view}-view`;
  for (const part of document.querySelectorAll<HTMLElement>("[data-views], [data-language]")) {
    const { views = view, language = state.language } = part.dataset;
    part.hidden = !views.split(" ").includes(view) || language !== state.language;
  }
  for (const field of document.querySelectorAll<HTMLInputElement>("[data-rslr]")) {
    field.placeholder = field.dataset[state.language] ?? "";
  }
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
  field.addEventListener("input", () => {
    if (field.name === "language") switchTo(languageOf({ language: field.value }));
    else change({ [field.name]: field.value }, field.type === "text" ? "typed" : "chosen");
  });
}
offerSigns(editor);
byId("reseed", HTMLButtonElement).addEventListener("click", () =>
  change({ seed: String(Math.floor(Math.random() * 1e6)) }, "chosen"),
);
byId("share", HTMLButtonElement).addEventListener("click", share);

const openAddress = (): void => open(restore() ?? menu.firstLesson("rslr"));
addEventListener("popstate", openAddress);
openAddress();
