// What ⇓rf gives, and derivations as proof trees.

import { button, type Child, download, element, facts, note } from "../dom";
import type { Answers, Derivation } from "../protocol";

const FIRST_LEVELS = 12;
/** The widths at which a judgement may wrap, from the easiest to read. */
const JUDGEMENT_CHARACTERS = [60, 40, 28, 20, 15];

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
  const { rule, premises } = derivation;
  const above = element("div", "premises");
  const toggle = (): void => {
    show(name.ariaExpanded === "true" ? 0 : 1);
    name.focus({ preventScroll: true });
    name.scrollIntoView({ block: "nearest", inline: "nearest" });
  };
  const name = premises.length === 0 ? element("span", "", rule) : button(rule, toggle);
  name.className = "rule";
  const show = (levels: number): void => {
    name.ariaExpanded = String(levels > 0);
    name.title = levels > 0 ? "Fold" : "Unfold";
    if (levels > 0) above.replaceChildren(...premises.map((premise) => inference(premise, levels - 1)));
    else above.replaceChildren(button(`⋮ ${counted(size(derivation) - 1)}`, toggle));
  };
  if (premises.length > 0) show(levels);
  return element("div", "inference", above, element("div", "conclusion", judgement(derivation)), name);
}

function draw(frame: HTMLElement, tree: Derivation, levels: number): void {
  frame.replaceChildren(inference(tree, levels));
  // A tree is read from its root, which is at the bottom and in the middle.
  frame.scrollTo((frame.scrollWidth - frame.clientWidth) / 2, frame.scrollHeight);
}

/** The most levels that fit the frame's width, with the judgements on as few lines as that allows. */
function drawWhatFits(frame: HTMLElement, tree: Derivation): void {
  for (let levels = FIRST_LEVELS; levels > 0; levels--) {
    draw(frame, tree, levels);
    for (const characters of JUDGEMENT_CHARACTERS) {
      frame.style.setProperty("--judgement", `${characters}ch`);
      if (frame.scrollWidth <= frame.clientWidth) {
        frame.scrollTo(0, frame.scrollHeight);
        return;
      }
    }
  }
}

/** Where the browser has no full screen for an element, as on some phones, the figure fills the window. */
function fullScreen(figure: HTMLElement, redraw: () => void): HTMLElement {
  const set = (isFull: boolean): void => {
    figure.classList.toggle("full", isFull);
    toggle.textContent = isFull ? "Leave full screen" : "Full screen";
    redraw();
  };
  const toggle = button("Full screen", () => {
    const isFull = !figure.classList.contains("full");
    set(isFull);
    if (isFull) figure.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement !== null) document.exitFullscreen();
  });
  figure.addEventListener("fullscreenchange", () => set(document.fullscreenElement === figure));
  figure.addEventListener(
    "keydown",
    ({ key }) => key === "Escape" && figure.classList.contains("full") && toggle.click(),
  );
  return toggle;
}

export function showDerivation(derivation: Answers["derive"], unroll: () => void): Child[] {
  if (derivation === null) {
    return [
      note("⇓nf evaluates only explicit terms, and this one has a `recursion`. ⇓ applies ⇓rf to it, and then ⇓nf."),
      button("Unroll it first", unroll),
    ];
  }
  const { rules, tree, latex } = derivation;
  const save = button("Download LaTeX", () => download("derivation.tex", "application/x-tex", latex));
  if (tree === null) return [save, note(`With ${counted(rules)}, it is too large to draw: use shorter arguments.`)];
  const frame = element("div", "scroller proof");
  Object.assign(frame, { tabIndex: 0, role: "group", ariaLabel: "Proof tree" });
  const fit = (): void => drawWhatFits(frame, tree);
  // By then the frame is in the page, and has a width.
  queueMicrotask(fit);
  const figure = element("div", "figure");
  const actions = [
    button("Unfold all", () => draw(frame, tree, rules)),
    button("Fold all", () => draw(frame, tree, 0)),
    fullScreen(figure, fit),
    save,
    note(`${counted(rules)}. A superscript is a probability. Click a rule's name to fold what is above it.`),
  ];
  figure.append(element("div", "actions", ...actions), frame);
  return [figure];
}
