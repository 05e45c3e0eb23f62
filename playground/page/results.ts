// The panel under the tabs: it asks for the view's answer, shows how the work goes, and draws the answer.

import { button, byId, type Child, fill, note } from "./dom";
import { Engine } from "./engine";
import { showProblem } from "./problems";
import type { Answers, Outcome, Problem, Progress } from "./protocol";
import { type State, type View, viewOf } from "./state";
import { showDistribution, showSamples } from "./views/chart";
import { showComparison } from "./views/compare";
import { showDerivation, showUnrolling } from "./views/derivation";
import { showReduction } from "./views/reduction";

/** Quicker work shows no progress. */
const PATIENCE_MILLISECONDS = 300;

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", compactDisplay: "long" });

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

export class Results {
  readonly #engine = new Engine();
  readonly #output = byId("output", HTMLElement);
  readonly #working = byId("working", HTMLElement);
  readonly #progress = byId("progress", HTMLElement);
  readonly #reduce: (steps: string) => void;
  #state: State | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(reduce: (steps: string) => void) {
    this.#reduce = reduce;
    byId("stop", HTMLButtonElement).addEventListener("click", () => {
      const state = this.#state;
      this.#engine.stop();
      const again = button("Run again", () => state && this.update(state, 0));
      this.#show([note("Stopped."), again]);
      again.focus();
    });
  }

  /** Drops the work at hand, and starts on this state after a `delay`. */
  update(state: State, delay: number): void {
    this.#state = state;
    this.#engine.stop();
    this.#output.ariaBusy = "true";
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#work(viewOf(state), state), delay);
  }

  async #work<V extends View>(view: V, state: State): Promise<void> {
    this.#progress.textContent = "Working…";
    this.#timer = setTimeout(() => {
      this.#working.hidden = false;
    }, PATIENCE_MILLISECONDS);
    const outcome: Outcome<V> | undefined = await this.#engine.ask(view, state, (progress) => {
      this.#progress.textContent = describe(progress);
    });
    if (outcome === undefined) return;
    const views: { [V in View]: (answer: Answers[V]) => Child[] } = {
      dist: showDistribution,
      run: showSamples,
      trace: (trace) => showReduction(trace, state.steps, (steps) => this.#go(state, steps)),
      unroll: showUnrolling,
      derive: showDerivation,
      compare: showComparison,
    };
    this.#show("answer" in outcome ? views[view](outcome.answer) : this.#failure(outcome.problems, state));
  }

  /** The steps are for the term that was `drawn`, which an edit may have replaced since. */
  #go(drawn: State, steps: string): void {
    if (drawn.program === this.#state?.program && drawn.arguments === this.#state.arguments) this.#reduce(steps);
  }

  #failure(problems: Problem[], state: State): Child[] {
    if (problems.some(({ places }) => places[0]?.file === null)) {
      return [note("The program is rejected. Its errors are under the editor.")];
    }
    const steps = state.steps.split(".");
    const back = button("Back", () => this.#go(state, steps.slice(0, -1).join(".")));
    return [
      ...problems.map((problem) => showProblem(problem)),
      viewOf(state) === "trace" && state.steps !== "" && back,
    ];
  }

  #show(children: Child[]): void {
    clearTimeout(this.#timer);
    const focused = document.activeElement;
    const hadFocus = focused instanceof HTMLElement && this.#output.contains(focused);
    fill(this.#output, children);
    this.#output.ariaBusy = "false";
    this.#working.hidden = true;
    // The keyboard keeps its place among buttons that were drawn anew.
    if (hadFocus) {
      const buttons = [...this.#output.querySelectorAll<HTMLElement>("button[data-key]:enabled")];
      const same = buttons.find(({ dataset }) => dataset.key === focused.dataset.key);
      (same ?? buttons.find(({ dataset }) => dataset.key === "Step") ?? this.#output).focus({ preventScroll: true });
    }
  }
}
