// The panel under the tabs: it asks for the view's answer, shows how the work goes, and draws the answer.
//
// An answer goes as soon as its question changes.

import { button, byId, type Child, download, fill, note } from "./dom";
import { Engine } from "./engine";
import { showFault, showProblem } from "./problems";
import type { Answers, Outcome, Problem, Progress, Question, Task } from "./protocol";
import { FIELDS, languageOf, type State, type View, viewOf } from "./state";
import { showDistribution, showSamples } from "./views/chart";
import { showComparison } from "./views/compare";
import { showDerivation, showUnrolling } from "./views/derivation";
import { showModel } from "./views/model";
import { showReduction } from "./views/reduction";

/** Quicker work shows no progress. */
const PATIENCE_MILLISECONDS = 300;

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", compactDisplay: "long" });

/** What a view can ask of the page. */
export interface Actions {
  change(changes: Partial<State>): void;
  /** Says that the view has gone on with these steps, which an edit had set aside. */
  resume(steps: string): void;
  go(state: State): void;
  retry(): void;
}

function describe({ work, states, bytes, samples }: Progress): string {
  const counts: [number, string][] = [
    [work, "units of work"],
    [samples, "samples"],
    [states, "states"],
    [bytes >>> 20, "MiB"],
  ];
  const shown = counts.filter(([count]) => count > 1).map(([count, unit]) => `${COMPACT.format(count)} ${unit}`);
  return ["Working…", shown.join(", ")].join(" ");
}

/** A note for each field that is filled in, and that this view does not read. */
function ignored(state: State): Child[] {
  const view = viewOf(state);
  const hasQuestion = languageOf(state) === "rslr" && `${state.given}${state.of}`.trim() !== "";
  return [
    hasQuestion &&
      view !== "dist" &&
      note("This view ignores the condition and the event, which only Distribution reads."),
    view === "compare" && state.arguments.trim() !== "" && note("Compare ignores the arguments: it tries all inputs."),
  ];
}

export class Results {
  readonly #engine = new Engine();
  readonly #output = byId("output", HTMLElement);
  readonly #working = byId("working", HTMLElement);
  readonly #progress = byId("progress", HTMLElement);
  readonly #actions: Actions;
  #question: Question | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The key of the button that had the focus when the last answer went, or "" for anything else in that. */
  #focused: string | undefined;

  constructor(actions: Actions) {
    this.#actions = actions;
    byId("stop", HTMLButtonElement).addEventListener("click", () => {
      const question = this.#question;
      this.#engine.stop();
      const again = button("Run again", () => question && this.update(question, 0));
      this.#show([note("Stopped."), again]);
      again.focus();
    });
  }

  /** Drops the work at hand, and starts on this question after a `delay`. */
  update(question: Question, delay: number): void {
    const before = this.#question;
    this.#question = question;
    this.#engine.stop();
    clearTimeout(this.#timer);
    this.#working.hidden = true;
    this.#output.ariaBusy = "true";
    // One step of a reduction takes an instant, and would only make the view flicker.
    const isStep = FIELDS.every((field) => (field === "steps") !== (before?.[field] === question[field]));
    if (!isStep) this.#clear();
    this.#timer = setTimeout(() => this.#work(viewOf(question), question), delay);
  }

  async #work<V extends View>(view: V, question: Question): Promise<void> {
    const outcome = await this.#ask(view, question, () => this.#clear());
    if (outcome === undefined) return;
    // A button of an answer that is on its way out does nothing.
    const change = (changes: Partial<State>): void => {
      if (question === this.#question) this.#actions.change(changes);
    };
    const save = (): Promise<void> => this.#save(question);
    const views: { [V in View]: (answer: Answers[V]) => Child[] } = {
      dist: (answer) => showDistribution(answer, save),
      run: (answer) => showSamples(answer, languageOf(question), save),
      trace: (answer) => {
        if (answer.steps !== question.steps) this.#actions.resume(answer.steps);
        return showReduction(answer, (steps) => change({ steps }));
      },
      unroll: showUnrolling,
      derive: (answer) => showDerivation(answer, () => change({ relation: "both" })),
      compare: (answer) => showComparison(answer, question),
      model: (answer) => showModel(answer, this.#actions.go),
    };
    if ("answer" in outcome) this.#show([...views[view](outcome.answer), ...ignored(question)]);
    else if ("fault" in outcome) this.#show([showFault(outcome.fault, this.#actions.retry)]);
    else this.#show(failure(outcome.problems, question, change));
  }

  /** Once the work has lasted a while, it shows the progress, and calls `isSlow`. */
  #ask<T extends Task>(task: T, question: Question, isSlow?: () => void): Promise<Outcome<T> | undefined> {
    this.#progress.textContent = "Working…";
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#working.hidden = false;
      isSlow?.();
    }, PATIENCE_MILLISECONDS);
    return this.#engine.ask(task, question, (progress) => {
      this.#progress.textContent = describe(progress);
    });
  }

  /** The file may be far longer than the chart, so it is made only now. */
  async #save(question: Question): Promise<void> {
    const view = viewOf(question) === "run" ? "run" : "dist";
    const outcome = await this.#ask(view, { ...question, csv: true });
    if (outcome === undefined) return;
    clearTimeout(this.#timer);
    this.#working.hidden = true;
    if ("answer" in outcome) download(`${view}.csv`, "text/csv", outcome.answer.chart.csv ?? "");
    else if ("fault" in outcome) this.#output.prepend(showFault(outcome.fault, this.#actions.retry));
    else this.#output.prepend(...outcome.problems.map((problem) => showProblem(problem)));
  }

  #clear(): void {
    const focused = document.activeElement;
    if (focused instanceof HTMLElement && focused !== this.#output && this.#output.contains(focused)) {
      this.#focused = focused.dataset.key ?? "";
      this.#output.focus({ preventScroll: true });
    }
    // The page keeps its length, so that it does not jump.
    this.#output.style.minHeight = `${this.#output.offsetHeight}px`;
    this.#output.replaceChildren();
  }

  #show(children: Child[]): void {
    clearTimeout(this.#timer);
    this.#clear();
    fill(this.#output, children);
    this.#output.style.minHeight = "";
    this.#output.ariaBusy = "false";
    this.#working.hidden = true;
    // The keyboard keeps its place among buttons that were drawn anew.
    if (document.activeElement === this.#output) {
      const buttons = [...this.#output.querySelectorAll<HTMLElement>("button[data-key]:enabled")];
      const keyed = (key: string | undefined): HTMLElement | undefined => buttons.find((it) => it.dataset.key === key);
      (keyed(this.#focused) ?? keyed("Step"))?.focus({ preventScroll: true });
    }
  }
}

function failure(problems: Problem[], state: State, change: (changes: Partial<State>) => void): Child[] {
  if (problems.some(({ places }) => places[0]?.file === null)) {
    const isRust = languageOf(state) === "rslr" && /#\[.*polytime/.test(state.program);
    return [
      note("The program is rejected. Its errors are under the editor."),
      isRust && button("Read it as Rust", () => change({ language: "rust", view: "dist" })),
    ];
  }
  const back = button("Back", () => change({ steps: state.steps.split(".").slice(0, -1).join(".") }));
  return [...problems.map((problem) => showProblem(problem)), viewOf(state) === "trace" && state.steps !== "" && back];
}
