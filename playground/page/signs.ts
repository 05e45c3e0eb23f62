// Keys and buttons for the paper's signs. They type into the editor, or into the field that was last used.

import { button, byId, fill } from "./dom";
import type { Editor } from "./editor";

const SIGNS = [
  { sign: "λ", letter: "L", name: "lambda" },
  { sign: "□", letter: "M", name: "modal" },
  { sign: "■", letter: "S", name: "safe" },
  { sign: "→", letter: "A", name: "arrow" },
];
/** There, Alt and a letter types a character of its own, so the keys take Ctrl too. */
const IS_MAC = /Mac|iP/.test(navigator.platform);

export function offerSigns(editor: Editor): void {
  const signs = byId("signs", HTMLElement);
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
    field = target instanceof HTMLInputElement && target.type === "text" ? target : undefined;
  });

  const press = (event: KeyboardEvent): void => {
    const pressed = IS_MAC ? event.code.replace("Key", "") : event.key.toUpperCase();
    const sign = SIGNS.find(({ letter }) => letter === pressed)?.sign;
    const isTyping = event.target === field || (event.target instanceof HTMLElement && event.target.isContentEditable);
    if (
      sign !== undefined &&
      isTyping &&
      !signs.hidden &&
      event.altKey &&
      event.ctrlKey === IS_MAC &&
      !event.shiftKey &&
      !event.metaKey
    ) {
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
  fill(signs, buttons);
}
