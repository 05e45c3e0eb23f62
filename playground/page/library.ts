// The standard library's items in the editor: to complete, and under the pointer.

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { type EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import { element, prose } from "./dom";
import { Engine } from "./engine";
import type { Item } from "./protocol";

/** Beside the list, a phone has no room. */
const UNDER_THE_LIST = { style: "top: 100%; left: -1px; width: calc(100% + 2px)" };

let items: Promise<Item[]> | undefined;

async function load(): Promise<Item[]> {
  const engine = new Engine();
  const outcome = await engine.ask("library", {});
  engine.close();
  if (outcome !== undefined && "answer" in outcome) return outcome.answer;
  items = undefined;
  return [];
}

function library(): Promise<Item[]> {
  items ??= load();
  return items;
}

function fullName({ module, name }: Item): string {
  return `${module}::${name}`;
}

function describe(item: Item): HTMLElement {
  return element(
    "div",
    "item",
    element("p", "", element("code", "", [`${item.module}::${item.heading}`, ...item.arguments].join(" "))),
    element("p", "", element("code", "type", item.type)),
    ...item.doc.split("\n\n").map((paragraph) => element("p", "", ...prose(paragraph))),
  );
}

async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  const word = context.matchBefore(/\w+(::\w*)?/);
  // Unasked, it waits for the `::`, or Enter after `rand` would give `random::all`.
  if (!context.explicit && !word?.text.includes("::")) return null;
  return {
    from: word?.from ?? context.pos,
    validFor: /^\w*(::?\w*)?$/,
    options: (await library()).map((item) => ({
      label: fullName(item),
      detail: item.type,
      info: () => describe(item),
    })),
  };
}

async function hover(view: EditorView, position: number): Promise<Tooltip | null> {
  const line = view.state.doc.lineAt(position);
  const column = position - line.from;
  const word = [...line.text.matchAll(/\b\w+::\w+/g)].find(
    (it) => it.index <= column && column <= it.index + it[0].length,
  );
  const item = word && (await library()).find((item) => fullName(item) === word[0]);
  if (word === undefined || item === undefined) return null;
  const pos = line.from + word.index;
  return { pos, end: pos + word[0].length, create: () => ({ dom: describe(item) }) };
}

export const libraryHelp: Extension = [
  autocompletion({ override: [complete], icons: false, positionInfo: () => UNDER_THE_LIST }),
  hoverTooltip(hover),
];
