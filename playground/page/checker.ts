// What is shown as the user types: colours, problems, the type and the bounds.

import { byId, fill, note } from "./dom";
import type { Editor } from "./editor";
import { Engine } from "./engine";
import { showProblem } from "./problems";
import type { Checked } from "./protocol";
import { showReport } from "./report";
import type { State } from "./state";

export class Checker {
  /** It has a worker of its own, so that long work does not hold up the errors. */
  readonly #engine = new Engine();
  readonly #report = byId("report", HTMLElement);
  readonly #editor: Editor;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(editor: Editor) {
    this.#editor = editor;
  }

  /** Drops the check at hand, and starts on this state after a `delay`. */
  update(state: State, delay: number): void {
    this.#engine.stop();
    this.#report.ariaBusy = "true";
    clearTimeout(this.#timer);
    this.#timer = setTimeout(async () => {
      const outcome = await this.#engine.ask("check", state);
      if (outcome === undefined) return;
      this.#show("answer" in outcome ? outcome.answer : { ...outcome, colours: [], definitions: [], slips: [] });
    }, delay);
  }

  #show(checked: Checked): void {
    const { problems, definitions, slips } = checked;
    this.#editor.mark(checked);
    const listed = problems.map((problem) => showProblem(problem, (range) => this.#editor.reveal(range)));
    fill(byId("problems", HTMLElement), listed);
    fill(
      byId("slips", HTMLElement),
      slips.map((slip) => showProblem(slip)),
    );

    const isRejected = problems.some(({ severity }) => severity === "error");
    const nothing = note(isRejected ? "A rejected program has no type and no bounds." : "The program is empty.");
    const isOpen = this.#report.querySelector("details")?.open ?? false;
    fill(this.#report, definitions.length > 0 ? showReport(checked, isOpen) : [nothing]);
    this.#report.ariaBusy = "false";
    const names = definitions.find(({ name }) => name === null)?.arguments;
    byId("arguments", HTMLInputElement).placeholder = names === undefined ? "" : names.join(" ") || "none";
  }
}
