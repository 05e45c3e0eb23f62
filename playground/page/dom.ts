// Elements are built from text nodes alone, so no text of a user's is ever read as markup.

export type Child = Node | string | false | null | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== "") made.className = className;
  fill(made, children);
  return made;
}

export function fill(parent: Element, children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== null && child !== undefined));
}

export function button(label: Child, act: (event: MouseEvent) => void): HTMLButtonElement {
  const made = element("button", "", label);
  made.type = "button";
  made.addEventListener("click", act);
  return made;
}

/** A sentence in which what stands between backticks is code. */
export function prose(sentence: string): Child[] {
  const parts = sentence.split("`");
  return parts.length % 2 === 0 ? [sentence] : parts.map((part, i) => (i % 2 ? element("code", "", part) : part));
}

export function note(sentence: string): HTMLElement {
  return element("p", "note", ...prose(sentence));
}

/** Terms and their values. */
export function facts(rows: [string, Child][]): HTMLElement {
  return element(
    "dl",
    "facts",
    ...rows.flatMap(([name, value]) => [element("dt", "", name), element("dd", "", value)]),
  );
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

export function download(name: string, type: string, text: string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
