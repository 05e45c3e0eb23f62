// How far apart two terms are, on all inputs.

import { type Child, facts, note } from "../dom";
import { showProblem } from "../problems";
import type { Answers } from "../protocol";

export function showComparison(difference: Answers["compare"]): Child[] {
  if (difference === null) {
    return [
      note("Write two terms, which may use the program's `def`s. They are compared on every value of the inputs."),
    ];
  }
  const { distance, witness, ratio, samplingDistance, warnings } = difference;
  const rows: [string, Child][] = [["distance", distance]];
  if (witness.length > 0) rows.push(["witness", witness.join(", ")]);
  return [
    ...warnings.map((warning) => showProblem(warning)),
    facts([...rows, ["ratio", ratio]]),
    note(
      distance === "0"
        ? "The two terms have the same distribution, on every input."
        : "The distance is the most by which the probability of any event differs, and the witness is the first input " +
            "that reaches it. The ratio is the greatest between the two probabilities of one result.",
    ),
    samplingDistance !== null &&
      note(
        `Draws are taken as exactly uniform: for sampling, the distance is within about ${samplingDistance} of this.`,
      ),
  ];
}
