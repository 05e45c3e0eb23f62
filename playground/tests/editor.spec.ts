// What the editor shows and offers as the user types.

import { expect } from "@playwright/test";
import { test } from "./playground";

test("an error is marked at each of its places, with its help, until it is mended", async ({ playground, page }) => {
  await playground.open();
  // Some characters take two of JavaScript's units.
  await playground.write("// 🎲\n/* 🎲 */ λx:□N. recursion x 1 (λ_ acc. unary::add acc x)");
  const problem = page.locator("#problems .error");
  await expect(problem).toContainText("acc is non-modal, but this argument must be modal");
  await expect(problem).toContainText("Help:");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("acc");
  await expect(page.locator(".cm-lintRange-info")).toHaveText(["acc", "unary::add"]);
  await expect(playground.output).toContainText("The program is rejected");

  await problem.getByRole("button").first().click();
  await page.keyboard.type("x");
  await expect(problem).toHaveCount(0);
  await expect(page.locator("#report .type")).toHaveText("□N → N");
});

test("a decimal ruler gets a warning, in the text and in the arguments", async ({ playground, page }) => {
  await playground.open({ program: "fn w: []N. (random::digits 8, random::digits w)", arguments: "5" });
  await expect(page.locator(".cm-lintRange-warning")).toHaveText("8");
  await expect(page.locator("#problems .warning")).toContainText("for eight, write 8ones");
  await expect(page.locator("#slips")).toContainText("argument 1: 5 has 3 digits");
});

test("modal and safe variables look different", async ({ playground }) => {
  await playground.open({ program: "fn (x: []N) (s: N). let m = P x in recursion m s (fn _ y. S1 y)" });
  const [modal, safe] = [playground.editor.locator(".modal"), playground.editor.locator(".safe")];
  await expect(modal).toHaveText(["x", "m", "x", "m"]);
  await expect(safe).toHaveText(["s", "s", "y", "y"]);
  await expect(modal.first()).toHaveCSS("background-color", "rgba(0, 0, 0, 0)");
  await expect(safe.first()).not.toHaveCSS("background-color", "rgba(0, 0, 0, 0)");
});

test("the paper's signs have keys and buttons", async ({ playground, page }) => {
  await playground.open({ program: "" });
  await playground.editor.focus();
  for (const key of ["Alt+l", "Alt+m", "Alt+s", "Alt+a"]) await page.keyboard.press(key);
  for (const name of ["lambda", "modal", "safe", "arrow"]) await playground.button(`Insert ${name}`).click();
  await expect(playground.editor).toHaveText("λ□■→λ□■→");

  await page.getByLabel("Given").press("Alt+l");
  await playground.button("Insert modal").click();
  await expect(page.getByLabel("Given")).toHaveValue("λ□");
});

test("the library's names complete, with their types and docs", async ({ playground, page }) => {
  await playground.open({ program: "" });
  await playground.editor.pressSequentially("random::unif");
  await expect(page.getByRole("option", { name: "random::uniform" })).toContainText("■N → N");
  await expect(page.locator(".cm-completionInfo")).toContainText("A number below n, each as likely as any other.");
  await page.getByRole("option", { name: "random::uniform" }).click();
  await page.keyboard.type(" 3");
  expect(await playground.rows()).toEqual(["0 1/3", "1 1/3", "2 1/3"]);
  await playground.editor.hover({ position: { x: 40, y: 14 } });
  await expect(page.locator(".cm-tooltip-hover")).toContainText("random::uniform n");
});

test("the keyboard leads from the editor to each view", async ({ playground, page }) => {
  await playground.open({ program: "S1 (S0 1)" });
  await playground.editor.focus();
  for (let tabs = 0; tabs < 3; tabs++) await page.keyboard.press("Tab");
  await expect(page.getByRole("radio", { name: "Distribution" })).toBeFocused();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await playground.settled();
  for (let tabs = 0; tabs < 3; tabs++) await page.keyboard.press("Tab");
  for (const term of ["S1 2", "5"]) {
    await expect(playground.button("Step")).toBeFocused();
    await page.keyboard.press("Enter");
    await expect(page.locator(".term.now")).toHaveText(term);
  }
  await expect(playground.output).toBeFocused();
});
