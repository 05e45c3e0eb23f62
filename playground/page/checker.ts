// What is shown as the user types: colours, problems, the type and the bounds.

import { byId, fill, note } from "./dom";
import type { Editor } from "./editor";
import { Engine } from "./engine";
import { showFault, showProblem } from "./problems";
import type { Checked } from "./protocol";
import { showReport } from "./report";
import type { State } from "./state";

/** While the user types, the last report stays this long, so that it does not flicker. */
const STALE_MILLISECONDS = 400;
const NOTHING: Checked = { colours: null, problems: [], definitions: [], slips: [] };

export class Checker {
  /** It has a worker of its own, so that long work does not hold up the errors. */
  readonly #engine = new Engine();
  readonly #report = byId("report", HTMLElement);
  readonly #problems = byId("problems", HTMLElement);
  readonly #slips = byId("slips", HTMLElement);
  readonly #entry = byId("entry", HTMLSelectElement);
  readonly #editor: Editor;
  readonly #retry: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #expiry: ReturnType<typeof setTimeout> | undefined;
  #isFoldOpen = false;

  constructor(editor: Editor, pick: (entry: string) => void, retry: () => void) {
    this.#editor = editor;
    this.#retry = retry;
    this.#entry.addEventListener("input", () => pick(this.#entry.value));
  }

  /** Drops the check at hand, and starts on this state after a `delay`, which is 0 unless the user is typing. */
  update(state: State, delay: number): void {
    this.#engine.stop();
    this.#report.ariaBusy = "true";
    if (delay === 0) this.#clear();
    else this.#expiry ??= setTimeout(() => this.#clear(), STALE_MILLISECONDS);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(async () => {
      const outcome = await this.#engine.ask("check", state);
      if (outcome === undefined) return;
      this.#clear();
      if ("fault" in outcome) {
        this.#editor.mark(NOTHING);
        fill(this.#report, [note("The program has not been checked.")]);
        fill(this.#problems, [showFault(outcome.fault, this.#retry)]);
      } else {
        this.#show("answer" in outcome ? outcome.answer : { ...NOTHING, ...outcome });
      }
      this.#report.style.minHeight = "";
      this.#report.ariaBusy = "false";
    }, delay);
  }

  #clear(): void {
    clearTimeout(this.#expiry);
    this.#expiry = undefined;
    this.#isFoldOpen = this.#report.querySelector("details")?.open ?? this.#isFoldOpen;
    this.#report.style.minHeight = `${this.#report.offsetHeight}px`;
    fill(this.#report, [note("Checking…")]);
    this.#problems.replaceChildren();
    this.#slips.replaceChildren();
  }

  #show(checked: Checked): void {
    const { problems, definitions, slips, entry = null } = checked;
    this.#editor.mark(checked);
    this.#problems.append(...problems.map((problem) => showProblem(problem, (range) => this.#editor.reveal(range))));
    this.#slips.append(...slips.map((slip) => showProblem(slip)));

    const isRejected = problems.some(({ severity }) => severity === "error");
    const nothing = note(isRejected ? "A rejected program has no bounds." : "The program has nothing to run.");
    fill(this.#report, definitions.length > 0 ? showReport(checked, this.#isFoldOpen) : [nothing]);
    const names = definitions.find(({ name }) => name === entry)?.arguments;
    byId("arguments", HTMLInputElement).placeholder = names === undefined ? "" : names.join(" ") || "none";

    const functions = definitions.flatMap(({ name, type }) => (type === null ? (name ?? []) : []));
    for (const list of [this.#entry, byId("functions", HTMLDataListElement)]) {
      list.replaceChildren(...functions.map((name) => new Option(name)));
    }
    this.#entry.value = entry ?? "";
  }
}
