// Claims for all inputs: how far apart two sides are, or how likely a panic is.

import { type Child, element, facts, note } from "../dom";
import { showProblem } from "../problems";
import type { Answers, Difference, Panics } from "../protocol";
import { languageOf, type State } from "../state";

/** The rows that have a value. */
function known(rows: [string, string | null | undefined][]): HTMLElement {
  return facts(rows.flatMap(([name, value]): [string, Child][] => (value ? [[name, value]] : [])));
}

function showDifference(found: Difference, state: State, inputs: string): Child[] {
  const { distance, witness, ratio, epsilon, delta, contrasts } = found;
  const sides = languageOf(state) === "rust" ? "functions" : "terms";
  const head = element("tr", "", ...["result", "left", "right"].map((it) => element("th", "", it)));
  const rows = contrasts.map((cells) => element("tr", "", ...cells.map((it) => element("td", "", it))));
  return [
    known([
      ["distance", distance],
      ["witness", distance === "0" ? null : witness.join(", ")],
      ["ratio", epsilon ? `${ratio}  ε ≈ ${epsilon.toPrecision(4)}` : ratio],
      [`δ for ε = ${state.epsilon.trim()}`, delta?.probability],
      ["δ's witness", delta?.probability === "0" ? null : delta?.witness.join(", ")],
    ]),
    note(
      distance === "0"
        ? `The two ${sides} have the same distribution, on ${inputs}.`
        : "The distance is the most by which the probability of any event differs. " +
            (witness.length > 0 ? "The witness is the first input that reaches it. " : "") +
            "The ratio is the greatest between the two probabilities of one result.",
    ),
    delta !== null &&
      note("δ is the most by which the probability of an event passes e^ε times that on the other side."),
    rows.length > 0 && element("h3", "", "The results that differ most"),
    rows.length > 0 && element("table", "chart contrasts", element("thead", "", head), element("tbody", "", ...rows)),
  ];
}

function showPanics(found: Panics, inputs: string): Child[] {
  return [
    known([
      ["probability", found.probability],
      ["witness", found.witness.join(", ")],
      ["why", found.panic],
    ]),
    note(
      found.panic === null
        ? `\`${found.function}\` is free of panics on ${inputs}.`
        : `This is the greatest probability that \`${found.function}\` panics, and the first input that has it.`,
    ),
  ];
}

export function showComparison(found: Answers["compare"], state: State): Child[] {
  if (found === null) {
    return [
      note(
        languageOf(state) === "rust"
          ? "Name two functions with the same parameters. They are compared on every value of those."
          : "Write two terms, which may use the program's `def`s. They are compared on every value of the inputs.",
      ),
    ];
  }
  const inputs = state.where.trim() === "" ? "every input" : "every input that the condition keeps";
  return [
    ...found.warnings.map((warning) => showProblem(warning)),
    ...("distance" in found ? showDifference(found, state, inputs) : showPanics(found, inputs)),
    ...found.caveats.map(note),
  ];
}
