// The RSLR that a Rust function is translated to.

import { button, type Child, element, note } from "../dom";
import { classOf } from "../editor";
import type { Answers } from "../protocol";
import { BLANK, type State } from "../state";

export function showModel(model: Answers["model"], go: (state: State) => void): Child[] {
  const { text, colours } = model;
  const code = element("pre", "term now model");
  Object.assign(code, { tabIndex: 0, role: "group", ariaLabel: "Model" });
  let at = 0;
  for (const colour of colours) {
    const piece = text.slice(...colour.range);
    code.append(text.slice(at, colour.range[0]), element("span", classOf(colour, piece), piece));
    at = colour.range[1];
  }
  code.append(text.slice(at));
  return [
    code,
    note(
      "The checker has accepted this text, which proves that the function runs in polynomial time. " +
        "It may loop on a variable in an empty box, and not on one in a filled box.",
    ),
    button("Open as RSLR", () => go({ ...BLANK, program: text, arguments: model.arguments })),
  ];
}
