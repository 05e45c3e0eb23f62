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

/** The second click of a double one would land on the next term. */
function once(act: () => void): (event: MouseEvent) => void {
  return (event) => {
    event.stopPropagation();
    if (event.detail <= 1) act();
  };
}

function outcomes({ ways }: Redex, fire: (outcome: string) => void): HTMLElement[] {
  const choice = (label: string, outcome: string): HTMLElement =>
    button(
      label,
      once(() => fire(outcome)),
    );
  if (ways === "1") return [choice("Reduce", "0")];
  if (Number(ways) <= OUTCOME_BUTTONS) return Array.from({ length: Number(ways) }, (_, it) => choice(`${it}`, `${it}`));
  const field = element("input", "");
  Object.assign(field, { inputMode: "numeric", placeholder: `below ${ways}`, ariaLabel: `An outcome below ${ways}` });
  const complaint = element("span", "complaint");
  complaint.role = "alert";
  const form = element("form", "", field, element("button", "", "Draw"), complaint);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const outcome = field.value.trim();
    if (/^\d+$/.test(outcome) && BigInt(outcome) < BigInt(ways)) fire(outcome);
    else complaint.textContent = `Write a number from 0 to ${BigInt(ways) - 1n}.`;
  });
  return [form];
}

function showStep({ parts: [before, redex, after], rule, outcome }: Answers["trace"]["history"][number]): HTMLElement {
  const given = outcome === null ? [] : [" gives ", element("mark", "outcome", outcome)];
  const term = element("span", "term earlier", before, element("mark", "", redex), after);
  return element("li", "", term, element("span", "rule", `→ ${rule}`, ...given));
}

/** `go` asks for other steps, in the words of `bridge/src/reduction.rs`. */
export function showReduction(trace: Answers["trace"], go: (steps: string) => void): Child[] {
  const take = (step: string): void => go(trace.steps === "" ? step : `${trace.steps}.${step}`);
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
    mark?.addEventListener("click", once(pick));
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
    action("Finish", rows.length > 0 && (() => take("rest"))),
    action("Back", trace.count > 0 && (() => go(trace.back))),
    action("Restart", trace.count > 0 && (() => go(""))),
  );
  const way = `After ${trace.count === 1 ? "1 step" : `${trace.count} steps`}, with probability ${trace.probability ?? "near 0"}`;
  const isToss = trace.redexes.some(({ isNeeded, ways }) => isNeeded && ways !== "1");
  const advice = isToss
    ? "The next step is left to chance: pick its outcome here."
    : "Click a redex, or pick one here.";
  const history = trace.history.map(showStep);
  const earlier = element("ol", "history", ...history);
  earlier.start = trace.count - history.length + 1;
  return [
    actions,
    term,
    note(rows.length === 0 ? `${way}, this is a normal form.` : `${way}. ${advice}`),
    rows.length > 0 && element("ul", "redexes", ...rows),
    history.length > 0 && element("h3", "", "The way here"),
    history.length > 0 && earlier,
  ];
}
