// The types and the bounds, as `rslr check` gives them.

import { type Child, element, facts, note } from "./dom";
import type { Checked, Definition } from "./protocol";

function showDefinition({ heading, type, bounds, primitives }: Definition): HTMLElement {
  const rows = bounds.map(({ name, polynomial, value }): [string, Child] => [
    name,
    `≤ ${polynomial}${value === null ? "" : ` = ${value}`}`,
  ]);
  if (primitives.length > 0) rows.push(["primitives", primitives.join(" ")]);
  const name = element("span", "name", heading ?? "the program");
  const typed = type === null ? [] : [" : ", element("code", "type", type)];
  return element("div", "definition", element("p", "", name, ...typed), facts(rows));
}

/** The final term, and the `def`s in a fold that `isOpen` if it was before. Rust's functions are all in sight. */
export function showReport({ definitions, unlisted = 0 }: Checked, isOpen: boolean): Child[] {
  if (definitions.every(({ type }) => type === null)) {
    return [
      element("div", "functions", ...definitions.map(showDefinition)),
      unlisted > 0 && note(`and ${unlisted} more`),
    ];
  }
  const entry = definitions.find(({ name }) => name === null);
  const others = definitions.filter((definition) => definition !== entry);
  const counted = others.length === 1 ? "1 definition" : `${others.length} definitions`;
  const summary = element(
    "summary",
    "",
    unlisted > 0 ? `the first ${counted} of ${others.length + unlisted}` : counted,
  );
  const fold = element("details", "", summary, ...others.map(showDefinition));
  fold.open = isOpen;
  return [entry && showDefinition(entry), others.length > 0 && fold];
}
