// Keys and buttons for the paper's signs. They type into the editor, or into the field for a term that was last used.

import { button, byId, fill } from "./dom";
import type { Editor } from "./editor";

const SIGNS = [
  { sign: "λ", letter: "L", name: "lambda" },
  { sign: "□", letter: "M", name: "modal" },
  { sign: "■", letter: "S", name: "safe" },
  { sign: "→", letter: "A", name: "arrow" },
];
const TERM_FIELDS = ["given", "of", "left", "right"];
/** There, Alt and a letter types a character of its own, so the keys take Ctrl too. */
const IS_MAC = /Mac|iP/.test(navigator.platform);

export function offerSigns(editor: Editor): void {
  let field: HTMLInputElement | undefined;
  const insert = (sign: string): void => {
    if (field === undefined || field.offsetParent === null) {
      editor.insert(sign);
    } else {
      field.setRangeText(sign, field.selectionStart ?? 0, field.selectionEnd ?? 0, "end");
      field.dispatchEvent(new Event("input"));
      field.focus();
    }
  };
  addEventListener("focusin", ({ target }) => {
    if (target instanceof HTMLButtonElement) return;
    field = target instanceof HTMLInputElement && TERM_FIELDS.includes(target.name) ? target : undefined;
  });

  const press = (event: KeyboardEvent): void => {
    const pressed = IS_MAC ? event.code.replace("Key", "") : event.key.toUpperCase();
    const sign = SIGNS.find(({ letter }) => letter === pressed)?.sign;
    if (sign !== undefined && event.altKey && event.ctrlKey === IS_MAC && !event.shiftKey && !event.metaKey) {
      event.preventDefault();
      insert(sign);
    }
  };
  addEventListener("keydown", press, { capture: true });

  const buttons = SIGNS.map(({ sign, letter, name }) => {
    const title = `${name}: ${IS_MAC ? "Ctrl+Option" : "Alt"}+${letter}`;
    const made = button(sign, () => insert(sign));
    return Object.assign(made, { title, ariaLabel: `Insert ${name}` });
  });
  fill(byId("signs", HTMLElement), buttons);
}
