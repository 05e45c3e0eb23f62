// All that the user has chosen, and how a link holds it.

export const VIEWS = {
  rslr: ["dist", "run", "trace", "unroll", "derive", "compare"],
  rust: ["dist", "run", "model", "compare"],
} as const;
export type Language = keyof typeof VIEWS;
export type View = (typeof VIEWS)[Language][number];

/** Each field is text as it was typed. A link leaves out those that have these values. */
export const BLANK = {
  program: "",
  language: "rslr",
  entry: "",
  arguments: "",
  view: "dist",
  base: "decimal",
  show: "probabilities",
  given: "",
  of: "",
  seed: "1",
  samples: "1000",
  steps: "",
  relation: "both",
  claim: "distance",
  left: "",
  right: "",
  "for-all": "",
  where: "",
  epsilon: "",
};
export type State = typeof BLANK;
export type Field = keyof State;

export const FIELDS = Object.keys(BLANK) as Field[];

export function languageOf({ language }: Partial<State>): Language {
  return language === "rust" ? "rust" : "rslr";
}

export function viewOf(state: State): View {
  return VIEWS[languageOf(state)].find((view) => view === state.view) ?? "dist";
}

/** Whether the view is Compare, and looks for a panic. */
export function seeksPanic(state: State): boolean {
  return languageOf(state) === "rust" && viewOf(state) === "compare" && state.claim === "panic";
}

export function encode(state: State): string {
  const kept = FIELDS.filter((field) => field === "program" || state[field] !== BLANK[field]);
  return `#${new URLSearchParams(kept.map((field) => [field, state[field]]))}`.replaceAll("+", "%20");
}

export function decode(hash: string): State | undefined {
  // A `+` in a link that was written by hand is the operator.
  const given = new URLSearchParams(hash.slice(1).replaceAll("+", "%2B"));
  if (!FIELDS.some((field) => given.has(field))) return undefined;
  const state = { ...BLANK };
  for (const field of FIELDS) state[field] = given.get(field) ?? BLANK[field];
  return { ...state, program: state.program.replace(/\r\n?/g, "\n") };
}
