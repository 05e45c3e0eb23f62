// The standard library's items in the editor: to complete, and under the pointer.

import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  closeCompletion,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap, type Rect, type Tooltip } from "@codemirror/view";
import { element, prose } from "./dom";
import { Engine } from "./engine";
import type { Item } from "./protocol";
import { endsInText } from "./rust";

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

/** The name that the cursor is in, with its module, and the part of it before the cursor. */
function wordAt(state: EditorState, position: number): { from: number; to: number; typed: string } {
  const line = state.doc.lineAt(position);
  const column = position - line.from;
  const typed = /\w+(::?\w*)?$/.exec(line.text.slice(Math.max(0, column - 100), column))?.[0] ?? "";
  const rest = (typed.includes("::") ? /^\w*/ : /^\w*(::\w*)?/).exec(line.text.slice(column))?.[0] ?? "";
  return { from: position - typed.length, to: position + rest.length, typed };
}

/** How well a `label` fits what was `typed`, from 0 for the best, or -1 if it does not. */
function rank(label: string, typed: string): number {
  const name = label.split("::").at(-1) ?? label;
  const [module = "", part] = typed.split("::");
  const isInside = part === undefined ? label.includes(typed) : label.startsWith(`${module}::`) && name.includes(part);
  return [label === typed || name === typed, name.startsWith(typed), label.startsWith(typed), isInside].indexOf(true);
}

async function complete({ state, pos, explicit }: CompletionContext): Promise<CompletionResult | null> {
  const { from, to, typed } = wordAt(state, pos);
  const before = state.sliceDoc(0, from);
  // Between the braces of a `use`, the names stand without their module.
  const module = /\buse\s+(\w+)\s*::\s*\{[\w\s,]*$/.exec(before)?.[1];
  // Unasked, it waits for the `::`, or Enter after `rand` would give `random::all`.
  const isWanted = explicit || typed.includes("::") || (module !== undefined && typed !== "");
  if (!isWanted || endsInText(before)) return null;
  const options = (await library())
    .filter((item) => module === undefined || item.module === module)
    .map((item) => ({
      label: module === undefined ? fullName(item) : item.name,
      detail: item.type,
      info: () => describe(item),
    }))
    .filter(({ label }) => rank(label, typed) >= 0)
    .sort((one, other) => rank(one.label, typed) - rank(other.label, typed));
  return { from, to, options, filter: false };
}

/** After a whole name there is nothing to complete, so Enter starts a line. */
function closeAfterWholeName(view: EditorView): boolean {
  const { from, to } = wordAt(view.state, view.state.selection.main.head);
  if (selectedCompletion(view.state)?.label === view.state.sliceDoc(from, to)) closeCompletion(view);
  return false;
}

/** On the far side of the list from the line that is being typed. Beside the list, a phone has no room. */
function placeDoc(view: EditorView, list: Rect): { style: string } {
  const isAbove = list.top < (view.coordsAtPos(view.state.selection.main.head)?.top ?? 0);
  return { style: `${isAbove ? "bottom" : "top"}: 100%; left: -1px; width: calc(100% + 2px)` };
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
  Prec.highest(keymap.of([{ key: "Enter", run: closeAfterWholeName }])),
  autocompletion({ override: [complete], icons: false, positionInfo: placeDoc }),
  hoverTooltip(hover),
];
