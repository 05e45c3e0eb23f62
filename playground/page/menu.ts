// The menu of lessons and of the user's own programs, which the browser keeps.

import { byId } from "./dom";
import type { Lesson } from "./gallery";
import { BLANK, decode, encode, type Language, languageOf, type State } from "./state";
import { newId, Store } from "./store";

const KEPT_PROGRAMS = 20;
const TITLE_CHARACTERS = 36;
/** What is typed beside any lesson shares this one place in the store, so that it pushes no programs out. */
const LESSON = "lesson";

function glimpse({ program }: State): string {
  const code = program.split("\n").filter((line) => !/^\s*(\/\/|#\[|use |$)/.test(line));
  const text = (code[0] ?? program).trim();
  return text.length > TITLE_CHARACTERS ? `${text.slice(0, TITLE_CHARACTERS)}…` : text;
}

export class Menu {
  readonly #select = byId("gallery", HTMLSelectElement);
  readonly #own = new Store(() => localStorage, "rslr-programs", KEPT_PROGRAMS);
  readonly #lessons: Lesson[];
  #state = BLANK;
  /** What the edits of the open program are kept under. */
  #id = newId();
  /** The last link that is no lesson. It is not stored until it is edited, so that it pushes none of the user's work out. */
  #followed: State | undefined;
  /** The index of the lesson that the program is, or was made from. */
  #lastLesson = -1;
  /** What each option leads to. */
  #choices: State[] = [];

  constructor(lessons: Lesson[], go: (state: State) => void) {
    this.#lessons = lessons;
    this.#select.addEventListener("change", () => go(this.#choices[this.#select.selectedIndex] ?? BLANK));
    const turn = (index: number): void => go(lessons.at(index % lessons.length)?.state ?? BLANK);
    byId("next", HTMLButtonElement).addEventListener("click", () => turn(this.#lastLesson + 1));
    byId("previous", HTMLButtonElement).addEventListener("click", () => turn(Math.max(this.#lastLesson, 0) - 1));
    byId("blank", HTMLButtonElement).addEventListener("click", () => go({ ...BLANK, language: this.#state.language }));
  }

  /** Whether the text is the user's own, and not a lesson's or none. */
  isOwn({ program }: State): boolean {
    return program.trim() !== "" && this.#lessons.every((lesson) => lesson.state.program !== program);
  }

  firstLesson(language: Language): State {
    return this.#lessons.find(({ state }) => languageOf(state) === language)?.state ?? BLANK;
  }

  opened(state: State): void {
    const known = this.#own.all().find(({ link }) => link === encode(state));
    this.#id = known === undefined || known.id === LESSON ? newId() : known.id;
    if (known === undefined && this.isOwn(state)) this.#followed = state;
    this.#show(state);
  }

  changed(state: State, isTyped: boolean): void {
    const isKept = this.#own.all().some(({ id }) => id === this.#id);
    if (state.program.trim() === "" && this.#state.program.trim() !== "") {
      // To clear the editor starts another program, and leaves this one as it was.
      this.#id = newId();
    } else if (!this.isOwn(state)) {
      if (isTyped) this.#own.put({ id: LESSON, link: encode(state) });
    } else if (isKept || isTyped) {
      this.#own.put({ id: this.#id, link: encode(state) });
    }
    if (this.#followed === this.#state) this.#followed = isTyped ? undefined : state;
    this.#show(state);
  }

  #show(state: State): void {
    this.#state = state;
    const origin = this.#lessons.findIndex((lesson) => state.program.startsWith(lesson.state.program.slice(0, 40)));
    if (origin >= 0) this.#lastLesson = origin;

    const lesson = this.#lessons.findIndex((lesson) => lesson.state.program === state.program);
    const stored = this.#own.all().flatMap(({ link }) => decode(link) ?? []);
    const all = [lesson < 0 ? state : undefined, ...stored, this.#followed].filter((it) => it !== undefined);
    const own = [...new Map(all.map((it) => [encode(it), it])).values()];
    const first = new Option("Your program");
    first.disabled = own.length === 0;
    this.#choices = [own[0] ?? BLANK, ...this.#lessons.map(({ state }) => state), ...own.slice(1)];
    this.#select.replaceChildren(
      first,
      ...this.#lessons.map(({ title }, index) => new Option(`${index + 1}. ${title}`)),
      ...own.slice(1).map((earlier) => new Option(`Yours: ${glimpse(earlier)}`)),
    );
    this.#select.selectedIndex = 1 + lesson;
  }
}
