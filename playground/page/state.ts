// All that the user has chosen, and how the address holds it.

export const VIEWS = ["dist", "run", "trace", "unroll", "derive", "compare"] as const;
export type View = (typeof VIEWS)[number];

/** Each field is text as it was typed. The address leaves out those that have these values. */
export const BLANK = {
  program: "",
  arguments: "",
  view: "dist",
  base: "decimal",
  given: "",
  of: "",
  seed: "1",
  samples: "1000",
  steps: "",
  relation: "both",
  left: "",
  right: "",
  "for-all": "",
};
export type State = typeof BLANK;
export type Field = keyof State;

const FIELDS = Object.keys(BLANK) as Field[];
/** Some browsers refuse more than a few changes of the address in a second. */
const ADDRESS_MILLISECONDS = 400;
const DRAFT = "rslr-draft";

export function viewOf(state: State): View {
  return VIEWS.find((view) => view === state.view) ?? "dist";
}

export function encode(state: State): string {
  const kept = FIELDS.filter((field) => field === "program" || state[field] !== BLANK[field]);
  return `#${new URLSearchParams(kept.map((field) => [field, state[field]]))}`.replaceAll("+", "%20");
}

function decode(hash: string): State | undefined {
  // A `+` in a link that was written by hand is the operator.
  const given = new URLSearchParams(hash.slice(1).replaceAll("+", "%2B"));
  if (!FIELDS.some((field) => given.has(field))) return undefined;
  const state = { ...BLANK };
  for (const field of FIELDS) state[field] = given.get(field) ?? BLANK[field];
  return { ...state, program: state.program.replace(/\r\n?/g, "\n") };
}

/** What the address holds, or else what was typed since it was last written. */
export function restore(): State | undefined {
  try {
    const [address, draft] = sessionStorage.getItem(DRAFT)?.split(" ") ?? [];
    if (address === location.hash && draft !== undefined) history.replaceState(null, "", draft);
  } catch {
    // The browser may forbid storage.
  }
  return decode(location.hash);
}

let latest: State | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function keepDraft(state: State): void {
  try {
    sessionStorage.setItem(DRAFT, `${location.hash} ${encode(state)}`);
  } catch {
    // Then the address alone holds it.
  }
}

/** Keeps the state at once, and soon writes it to the address. */
export function save(state: State): void {
  latest = state;
  keepDraft(state);
  timer ??= setTimeout(flush, ADDRESS_MILLISECONDS);
}

/** Drops what is not yet written, since the address has been changed from outside. */
export function forget(): void {
  clearTimeout(timer);
  timer = undefined;
  latest = undefined;
}

export function flush(): void {
  const state = latest;
  forget();
  if (state === undefined) return;
  history.replaceState(null, "", encode(state));
  keepDraft(state);
}

/** Saves it as a new entry of the history, so that Back leads to what was there before. */
export function visit(state: State): void {
  flush();
  history.pushState(null, "", encode(state));
  keepDraft(state);
}
