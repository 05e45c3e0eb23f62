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
/** A reload asks for the address that it began with, though later ones may be written while it waits. */
const KEPT_ADDRESSES = 16;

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

let unwritten: State | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
/** The addresses that the draft has replaced, with the latest first. */
let earlier: string[] = [];

function storeDraft(words: string[]): void {
  try {
    // An older draft must not outlive one that is too long to store.
    sessionStorage.removeItem(DRAFT);
    sessionStorage.setItem(DRAFT, words.join(" "));
  } catch {
    // Then the address alone holds it.
  }
}

function keepDraft(state: State): void {
  storeDraft([encode(state), location.hash, ...earlier]);
}

/** What the address holds, or else what was typed since it was last written. */
export function restore(): State | undefined {
  const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  try {
    const [draft, ...addresses] = sessionStorage.getItem(DRAFT)?.split(" ") ?? [];
    const own = load?.type === "reload" ? addresses : addresses.slice(0, 1);
    if (own.includes(location.hash)) history.replaceState(null, "", draft);
    else forget();
  } catch {
    // The browser may forbid storage.
  }
  return decode(location.hash);
}

/** Keeps the state at once, and soon writes it to the address. */
export function save(state: State): void {
  unwritten = state;
  keepDraft(state);
  timer ??= setTimeout(flush, ADDRESS_MILLISECONDS);
}

export function flush(): void {
  clearTimeout(timer);
  timer = undefined;
  if (unwritten === undefined) return;
  earlier = [location.hash, ...earlier].slice(0, KEPT_ADDRESSES);
  history.replaceState(null, "", encode(unwritten));
  keepDraft(unwritten);
  unwritten = undefined;
}

/** Drops the draft, since the address now leads elsewhere. */
export function forget(): void {
  unwritten = undefined;
  earlier = [];
  storeDraft([]);
}

/** Saves it as a new entry of the history, so that Back leads to what was there before. */
export function visit(state: State): void {
  flush();
  forget();
  history.pushState(null, "", encode(state));
}
