// The editor. Its colours and its underlines all come from the compiler.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { element, prose } from "./dom";
import { libraryHelp } from "./library";
import { advice, title } from "./problems";
import type { Checked, Problem, Range } from "./protocol";

const recolour = StateEffect.define<DecorationSet>();

/** Until the next check, the last colours move with the text. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (last, { effects, changes }) => effects.find((it) => it.is(recolour))?.value ?? last.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

function diagnostics(problem: Problem): Diagnostic[] {
  return problem.places.flatMap(({ range, text }, index): Diagnostic[] => {
    if (range === null) return [];
    const renderMessage = (): HTMLElement =>
      index === 0
        ? element("div", "", element("p", "", ...title(problem)), element("p", "", ...prose(text)), ...advice(problem))
        : element("p", "", ...prose(text));
    const [from, to] = range;
    return [{ from, to, severity: index === 0 ? problem.severity : "info", message: text, renderMessage }];
  });
}

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;

  constructor(parent: HTMLElement, changed: (text: string) => void) {
    this.#extensions = [
      lineNumbers(),
      history(),
      highlightSpecialChars(),
      colours,
      libraryHelp,
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  /** Starts on another text, which is no edit. */
  open(text: string): void {
    if (text !== this.#view.state.doc.toString()) {
      this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    }
  }

  insert(text: string): void {
    this.#view.dispatch(this.#view.state.replaceSelection(text), { scrollIntoView: true, userEvent: "input" });
    this.#view.focus();
  }

  reveal(range: Range): void {
    const [anchor, head] = range.map((place) => Math.min(place, this.#view.state.doc.length)) as Range;
    this.#view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    this.#view.focus();
  }

  /** Shows what the compiler says of the text as it is now. */
  mark(checked: Pick<Checked, "colours" | "problems">): void {
    const marks = checked.colours.map(({ range, kind }) => {
      // A box needs no box round it.
      const isMark =
        (kind === "modal" || kind === "safe") && /^\P{ID_Continue}/u.test(this.#view.state.sliceDoc(...range));
      return Decoration.mark({ class: isMark ? `${kind}-mark` : kind }).range(...range);
    });
    const underlines = setDiagnostics(this.#view.state, checked.problems.flatMap(diagnostics));
    this.#view.dispatch(underlines, { effects: recolour.of(Decoration.set(marks)) });
  }
}
