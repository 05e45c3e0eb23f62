// Colours for Rust, and where comments and strings are in either language.

import type { Colour } from "./protocol";

const KEYWORDS =
  "as break const continue crate dyn else enum fn for if impl in let loop match mod move mut pub ref return self Self " +
  "struct super type use where while";
const TOKEN = new RegExp(
  [
    String.raw`(?<comment>//.*|/\*)`,
    String.raw`(?<literal>\bb?r(?<hashes>#*)"[^]*?(?:"\k<hashes>|$)|"(?:[^"\\]|\\[^])*"?|'(?:[^'\\\n]|\\.[^'\n]*)'|\b\d\w*)`,
    String.raw`(?<constant>#!?\[[^\]\n]*\]|\b(?:true|false)\b)`,
    String.raw`(?<keyword>\b(?:${KEYWORDS.replaceAll(" ", "|")})\b)`,
  ].join("|"),
  "g",
);

/** The end of the block comment whose opening ends at `from`. Such comments nest. */
function commentEnd(text: string, from: number): number {
  const bracket = /\/\*|\*\//g;
  bracket.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const found = bracket.exec(text);
    if (found === null) return text.length;
    depth += found[0] === "/*" ? 1 : -1;
  }
  return bracket.lastIndex;
}

export function rustColours(text: string): Colour[] {
  const colours: Colour[] = [];
  TOKEN.lastIndex = 0;
  for (let found = TOKEN.exec(text); found !== null; found = TOKEN.exec(text)) {
    if (found[0] === "/*") TOKEN.lastIndex = commentEnd(text, TOKEN.lastIndex);
    const kind = ["comment", "literal", "constant"].find((kind) => found.groups?.[kind] !== undefined) ?? "keyword";
    colours.push({ range: [found.index, TOKEN.lastIndex], kind });
  }
  return colours;
}

/** Whether what is typed after this text goes into a comment or a string. RSLR's are Rust's. */
export function endsInText(before: string): boolean {
  const last = rustColours(`${before}?`).at(-1);
  return last !== undefined && last.range[1] > before.length;
}
