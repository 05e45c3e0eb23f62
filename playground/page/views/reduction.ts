// A reduction in which the user picks each redex and each coin.

import { button, type Child, element, note } from "../dom";
import type { Answers, Redex } from "../protocol";

/** A draw with more outcomes gets a field in place of buttons. */
const OUTCOME_BUTTONS = 12;
const LISTED_REDEXES = 40;

/** The text, with an element round each redex. Those come outer ones first, and from left to right. */
function markRedexes(text: string, redexes: Redex[]): { term: HTMLElement; marks: HTMLElement[] } {
  const term = element("p", "term now");
  const open: { mark: HTMLElement; end: number }[] = [];
  let at = 0;
  const advance = (to: number): HTMLElement => {
    for (let last = open.at(-1); last !== undefined && last.end <= to; last = open.at(-1)) {
      last.mark.append(text.slice(at, last.end));
      at = last.end;
      open.pop();
    }
    const parent = open.at(-1)?.mark ?? term;
    parent.append(text.slice(at, to));
    at = to;
    return parent;
  };
  const marks = redexes.map(({ range: [start, end], rule }) => {
    const mark = element("span", "redex");
    mark.title = rule;
    advance(start).append(mark);
    open.push({ mark, end });
    return mark;
  });
  advance(text.length);
  return { term, marks };
}

function outcomes({ ways }: Redex, fire: (outcome: string) => void): HTMLElement[] {
  if (ways === "1") return [button("Reduce", () => fire("0"))];
  if (Number(ways) <= OUTCOME_BUTTONS) {
    return Array.from({ length: Number(ways) }, (_, outcome) => button(`${outcome}`, () => fire(`${outcome}`)));
  }
  const field = element("input", "");
  Object.assign(field, { required: true, inputMode: "numeric", pattern: "[0-9]+", placeholder: `below ${ways}` });
  field.ariaLabel = `An outcome below ${ways}`;
  const form = element("form", "", field, element("button", "", "Draw"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    fire(field.value);
  });
  return [form];
}

/** `steps` is what led here, in the form of `bridge/src/paper.rs`, and `go` asks for another such list. */
export function showReduction(trace: Answers["trace"], steps: string, go: (steps: string) => void): Child[] {
  const taken = steps.split(".").filter((step) => step !== "");
  const take = (step: string): void => go([...taken, step].join("."));
  const { term, marks } = markRedexes(trace.term, trace.redexes);
  let needed: (() => void) | undefined;

  const rows = trace.redexes.map((redex, index) => {
    const mark = marks[index];
    const controls = outcomes(redex, (outcome) => take(redex.ways === "1" ? `${index}` : `${index}-${outcome}`));
    const label = [element("span", "rule", redex.rule), element("code", "", redex.glimpse)];
    const row = element("li", redex.isNeeded ? "needed" : "", element("span", "actions", ...controls), ...label);
    row.hidden = index >= LISTED_REDEXES && !redex.isNeeded;
    const pick = (): void => {
      if (redex.ways === "1") {
        take(`${index}`);
      } else {
        row.hidden = false;
        row.querySelector<HTMLElement>("input, button")?.focus();
      }
    };
    for (const event of ["pointerenter", "focusin"]) row.addEventListener(event, () => mark?.classList.add("lit"));
    for (const event of ["pointerleave", "focusout"]) row.addEventListener(event, () => mark?.classList.remove("lit"));
    mark?.addEventListener("click", (event) => {
      event.stopPropagation();
      pick();
    });
    if (redex.isNeeded) needed = pick;
    return row;
  });

  const action = (label: string, act: (() => void) | false | undefined): HTMLElement => {
    const made = button(label, act || ((): void => {}));
    made.disabled = !act;
    made.dataset.key = label;
    return made;
  };
  const actions = element(
    "div",
    "actions",
    action("Step", needed),
    action("Finish", rows.length > 0 && (() => take("end"))),
    action("Back", taken.length > 0 && (() => go(taken.slice(0, -1).join(".")))),
    action("Restart", taken.length > 0 && (() => go(""))),
  );
  const way = `After ${trace.steps === 1 ? "1 step" : `${trace.steps} steps`}, with probability ${trace.probability ?? "near 0"}`;
  const isToss = trace.redexes.some(({ isNeeded, ways }) => isNeeded && ways !== "1");
  const advice = isToss
    ? "The next step is left to chance: pick its outcome here."
    : "Click a redex, or pick one here.";
  const history = trace.history.map(({ term, rule }) =>
    element("li", "", element("span", "term earlier", term), element("span", "rule", `→ ${rule}`)),
  );
  const earlier = element("ol", "history", ...history);
  earlier.start = trace.steps - history.length + 1;
  return [
    actions,
    term,
    note(rows.length === 0 ? `${way}, this is a normal form.` : `${way}. ${advice}`),
    rows.length > 0 && element("ul", "redexes", ...rows),
    history.length > 0 && element("h3", "", "The way here"),
    history.length > 0 && earlier,
  ];
}
