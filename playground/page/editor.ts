// The editor. Its underlines, and RSLR's colours, come from the compiler.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { element, prose } from "./dom";
import { libraryHelp } from "./library";
import { advice, title } from "./problems";
import type { Checked, Colour, Problem, Range } from "./protocol";
import { rustColours } from "./rust";
import type { Language } from "./state";

/** So many texts that the user has left can still be undone after a return. */
const KEPT_HISTORIES = 20;

const recolour = StateEffect.define<DecorationSet>();

/** Until the next check, the last colours move with the text. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (last, { effects, changes }) => effects.find((it) => it.is(recolour))?.value ?? last.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** A problem's first place. The others are only underlined, so that F8 passes them by. */
function diagnostic(problem: Problem): Diagnostic[] {
  const { range = null, text = "" } = problem.places[0] ?? {};
  const renderMessage = (): HTMLElement =>
    element("div", "", element("p", "", ...title(problem)), element("p", "", ...prose(text)), ...advice(problem));
  return range === null
    ? []
    : [{ from: range[0], to: range[1], severity: problem.severity, message: text, renderMessage }];
}

/** A box needs no box round it. */
export function classOf({ kind }: Colour, text: string): string {
  return (kind === "modal" || kind === "safe") && /^\P{ID_Continue}/u.test(text) ? `${kind}-mark` : kind;
}

const LANGUAGES: Record<Language, Extension> = {
  rslr: libraryHelp,
  rust: [
    placeholder("#[rslr::polytime]\nfn die(rng: &mut impl Rng) -> u8 {\n    rng.random_range(1..=6)\n}"),
    EditorView.decorations.compute(["doc"], ({ doc }) =>
      Decoration.set(
        rustColours(doc.toString()).map(({ range, kind }) => Decoration.mark({ class: kind }).range(...range)),
      ),
    ),
  ],
};

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  readonly #language = new Compartment();
  #left: EditorState[] = [];

  constructor(parent: HTMLElement, changed: (text: string) => void) {
    this.#extensions = [
      lineNumbers(),
      history(),
      highlightSpecialChars(),
      colours,
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
    ];
    this.#view = new EditorView({ parent, extensions: [this.#extensions, this.#language.of([])] });
  }

  /** Starts on another text, which is no edit, or reads the same as another language. */
  open(text: string, language: Language): void {
    const { state } = this.#view;
    if (text !== state.doc.toString()) {
      const extensions = [this.#extensions, this.#language.of([])];
      const known = this.#left.find(({ doc }) => doc.toString() === text);
      this.#left = [state, ...this.#left.filter((it) => it !== known)].slice(0, KEPT_HISTORIES);
      this.#view.setState(known ?? EditorState.create({ doc: text, extensions }));
    }
    if (this.#language.get(this.#view.state) !== LANGUAGES[language]) {
      this.#view.dispatch({ effects: [this.#language.reconfigure(LANGUAGES[language]), recolour.of(Decoration.none)] });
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
    const { state } = this.#view;
    const marks = (checked.colours ?? []).map((colour) =>
      Decoration.mark({ class: classOf(colour, state.sliceDoc(...colour.range)) }).range(...colour.range),
    );
    for (const { range, text } of checked.problems.flatMap(({ places }) => places.slice(1))) {
      const note = Decoration.mark({ class: "cm-lintRange cm-lintRange-info", attributes: { title: text } });
      if (range !== null && range[0] < range[1]) marks.push(note.range(...range));
    }
    const underlines = setDiagnostics(state, checked.problems.flatMap(diagnostic));
    this.#view.dispatch(underlines, { effects: recolour.of(Decoration.set(marks, true)) });
  }
}
