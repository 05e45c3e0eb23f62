// What ⇓rf gives, and derivations as proof trees.

import { button, type Child, element, facts, note } from "../dom";
import type { Answers, Derivation } from "../protocol";

const FIRST_LEVELS = 8;

export function showUnrolling({ term, explicit, size, probability }: Answers["unroll"]): Child[] {
  return [
    element("p", "term earlier", term),
    element("p", "rule", "⇓rf"),
    element("p", "term now", explicit),
    facts([
      ["size", String(size)],
      ["probability", probability ?? "too long"],
    ]),
    note("The explicit term holds no `recursion`. Its size is polynomial in the lengths of the arguments."),
  ];
}

function judgement({ term, relation, outcomes }: Derivation): HTMLElement {
  const results = outcomes.flatMap(({ term, probability }, index): Child[] => [
    index > 0 && ", ",
    term,
    element("sup", "", probability ?? "…"),
  ]);
  const right = relation === "⇝" ? ["{", ...results, "}"] : results;
  return element("span", "judgement", term, " ", element("b", "", relation), " ", ...right);
}

function size({ premises }: Derivation): number {
  return premises.reduce((sum, premise) => sum + size(premise), 1);
}

function counted(rules: number): string {
  return rules === 1 ? "1 rule" : `${rules} rules`;
}

/** The premises above a line, and the conclusion below it. Those past `levels` are folded into a button. */
function inference(derivation: Derivation, levels: number): HTMLElement {
  const above = element("div", "premises");
  const unfold = (levels: number): void =>
    above.replaceChildren(...derivation.premises.map((premise) => inference(premise, levels)));
  if (levels > 0 || derivation.premises.length === 0) {
    unfold(levels - 1);
  } else {
    const more = button(`⋮ ${counted(size(derivation) - 1)}`, () => {
      unfold(0);
      above.tabIndex = -1;
      above.focus({ preventScroll: true });
      above.scrollIntoView({ block: "nearest", inline: "nearest" });
    });
    above.append(more);
  }
  const conclusion = element("div", "conclusion", judgement(derivation));
  return element("div", "inference", above, conclusion, element("span", "rule", derivation.rule));
}

function draw(frame: HTMLElement, tree: Derivation, levels: number): void {
  frame.replaceChildren(inference(tree, levels));
  // A tree is read from its root, which is at the bottom and in the middle.
  frame.scrollTo((frame.scrollWidth - frame.clientWidth) / 2, frame.scrollHeight);
}

/** A whole tree is mostly long lines with nothing in sight, so at first it has the levels that fit. */
function drawWhatFits(frame: HTMLElement, tree: Derivation): void {
  for (let levels = FIRST_LEVELS; levels > 0; levels--) {
    draw(frame, tree, levels);
    if (frame.scrollWidth <= frame.clientWidth) return;
  }
}

function download(name: string, text: string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/x-tex" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function showDerivation({ rules, tree, latex }: Answers["derive"]): Child[] {
  const save = button("Download LaTeX", () => download("derivation.tex", latex));
  if (tree === null) return [save, note(`With ${counted(rules)}, it is too large to draw: use shorter arguments.`)];
  const frame = element("div", "scroller proof");
  Object.assign(frame, { tabIndex: 0, role: "group", ariaLabel: "Proof tree" });
  // By then the frame is in the page, and has a width.
  queueMicrotask(() => drawWhatFits(frame, tree));
  const unfold = button("Unfold all", () => draw(frame, tree, rules));
  return [element("div", "actions", save, unfold), frame, note(`${counted(rules)}. A superscript is a probability.`)];
}
