// Shortens long texts, so that those which differ still do.

/** So many characters are shown from the place where some texts first differ. */
const WINDOW = 4;

/** A `text` with a `…` for each stretch of the characters that are not kept. */
function shown(text: string[], isKept: (place: number) => boolean): string {
  return text.map((character, place) => (isKept(place) ? character : isKept(place - 1) ? "…" : "")).join("");
}

/** The short form of each text. Those longer than `room` keep their two ends, and what tells them from the others. */
export function abridge(texts: string[], room: number): Map<string, string> {
  const end = room / 2 - 2;
  const forms = new Map<string, string>();
  const settle = (group: string[][], windows: number[]): void => {
    const alike = new Map<string, string[][]>();
    for (const text of group) {
      const isKept = (place: number): boolean =>
        text.length <= room ||
        place < end ||
        place >= text.length - end ||
        windows.some((start) => start <= place && place < start + WINDOW);
      const form = shown(text, isKept);
      alike.set(form, [...(alike.get(form) ?? []), text]);
    }
    for (const [form, [first = [], ...others]] of alike) {
      const place = [...first, ""].findIndex((character, at) =>
        others.some((other) => (other[at] ?? "") !== character),
      );
      if (others.length === 0) {
        forms.set(first.join(""), form);
      } else if (!windows.includes(place)) {
        settle([first, ...others], [...windows, place]);
      } else {
        // These differ only in how often they repeat a character.
        for (const text of [first, ...others]) forms.set(text.join(""), `${form} (${text.length} long)`);
      }
    }
  };
  settle(
    [...new Set(texts)].map((text) => [...text]),
    [],
  );
  return forms;
}
