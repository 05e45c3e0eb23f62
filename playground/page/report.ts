// The types and the bounds, as `rslr check` gives them.

import { type Child, element, facts } from "./dom";
import type { Checked, Definition } from "./protocol";

function showDefinition({ heading, type, bounds, primitives }: Definition): HTMLElement {
  const rows = bounds.map(({ name, polynomial, value }): [string, Child] => [
    name,
    `≤ ${polynomial}${value === null ? "" : ` = ${value}`}`,
  ]);
  if (primitives.length > 0) rows.push(["primitives", primitives.join(" ")]);
  const name = element("span", "name", heading ?? "the program");
  return element("div", "definition", element("p", "", name, " : ", element("code", "type", type)), facts(rows));
}

/** The final term, and the `def`s in a fold that `isOpen` if it was before. */
export function showReport({ definitions, unlisted = 0 }: Checked, isOpen: boolean): Child[] {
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
