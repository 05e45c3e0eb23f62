// The address and the browser's history.
//
// The address lags behind the typing, so each entry of the history also has a draft, which is kept at once. Back, Forward
// and a reload all find the draft by the entry's id. A link that is followed makes a new entry, and means what it says.

import { decode, encode, type State } from "./state";
import { newId, Store } from "./store";

/** Some browsers refuse more than a few changes of the address in a second. */
const ADDRESS_MILLISECONDS = 400;

const drafts = new Store(() => sessionStorage, "rslr-drafts", 16);
let entry = "";
let unwritten: State | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Chromium drops the id if the address is written while a reload waits. That entry's draft is then the latest. */
function reloadedEntry(): string | undefined {
  const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return entry === "" && load?.type === "reload" ? drafts.all()[0]?.id : undefined;
}

/** What the current entry holds. */
export function restore(): State | undefined {
  unwritten = undefined;
  entry = typeof history.state === "string" ? history.state : (reloadedEntry() ?? newId());
  history.replaceState(entry, "", drafts.all().find(({ id }) => id === entry)?.link);
  return decode(location.hash);
}

/** Keeps the state at once, and soon writes it to the address. */
export function save(state: State): void {
  unwritten = state;
  drafts.put({ id: entry, link: encode(state) });
  timer ??= setTimeout(flush, ADDRESS_MILLISECONDS);
}

export function flush(): void {
  clearTimeout(timer);
  timer = undefined;
  // The browser may have gone to another entry, and not have said so yet.
  if (unwritten !== undefined && history.state === entry) history.replaceState(entry, "", encode(unwritten));
  unwritten = undefined;
}

/** Saves it as a new entry, so that Back leads to what was there before. */
export function visit(state: State): void {
  flush();
  entry = newId();
  history.pushState(entry, "", encode(state));
}
