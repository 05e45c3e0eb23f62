// Errors and warnings, with their places and their help.

import { button, type Child, element, prose } from "./dom";
import type { Place, Problem, Range } from "./protocol";

export function title({ severity, kind, message }: Problem): Child[] {
  return [element("strong", "", kind === null ? severity : `${severity}[${kind}]`), " ", ...prose(message)];
}

export function advice({ notes, help }: Problem): HTMLElement[] {
  const line = (label: string, text: string): HTMLElement =>
    element("p", "advice", element("em", "", label), " ", ...prose(text));
  return [...notes.map((text) => line("Why:", text)), ...help.map((text) => line("Help:", text))];
}

/** With `reveal`, a place in the editor is a button that leads there. */
export function showProblem(problem: Problem, reveal?: (range: Range) => void): HTMLElement {
  const place = ({ file, line, range, excerpt, text }: Place): HTMLElement => {
    const where = file === null ? `line ${line}` : file.replace(/^<(\w+)>$/, "$1");
    return element(
      "li",
      "",
      range && reveal ? button(where, () => reveal(range)) : element("span", "where", where),
      " ",
      excerpt !== "" && element("code", "excerpt", excerpt),
      ": ",
      ...prose(text),
    );
  };
  return element(
    "div",
    `problem ${problem.severity}`,
    element("p", "", ...title(problem)),
    problem.places.length > 0 && element("ul", "", ...problem.places.map(place)),
    ...advice(problem),
  );
}

/** What went wrong in the page or the browser, and so says nothing of the program. */
export function showFault(fault: string, retry: () => void): HTMLElement {
  const again = element("p", "", button("Try again", retry));
  return element(
    "div",
    "problem fault",
    element("p", "", element("strong", "", "No answer."), " ", ...prose(fault)),
    again,
  );
}
