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

test("the list of names stays open, and completes what is there @main", async ({ playground, page }) => {
  const list = page.locator(".cm-tooltip-autocomplete");
  const accept = async (label: string): Promise<void> => {
    await list.getByRole("option").filter({ hasText: label }).first().click();
  };
  await playground.open({ program: "" });
  await playground.editor.press("Control+Space");
  await expect(list).toBeVisible();
  await page.keyboard.type("gcd", { delay: 200 });
  await accept("math::gcd");
  await expect(playground.editor).toHaveText("math::gcd");

  await playground.write("random::unifrom 3");
  for (let steps = 0; steps < 5; steps++) await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Control+Space");
  await accept("random::uniform");
  await expect(playground.editor).toHaveText("random::uniform 3");

  await playground.write("use random::{digits, ");
  await page.keyboard.type("unif");
  await accept("uniform");
  await expect(playground.editor).toHaveText("use random::{digits, uniform");
});

test("the list keeps out of comments, and out of the way of Enter", async ({ playground, page }) => {
  const list = page.locator(".cm-tooltip-autocomplete");
  await playground.open({ program: "" });
  for (const opening of ["// ", "/* /* */\n", '"']) {
    await playground.write(opening);
    await page.keyboard.type("random::u", { delay: 50 });
    await playground.settled();
    await expect(list).toHaveCount(0);
  }
  await playground.write("/* */ ");
  await page.keyboard.type("random::uniform");
  await expect(list).toBeVisible();
  await playground.settled();
  await page.keyboard.press("Enter");
  await expect(page.locator(".cm-line")).toHaveText(["/* */ random::uniform", ""]);
});

test("an item's doc never covers the line that is being typed", async ({ playground, page }) => {
  await page.setViewportSize({ width: 1280, height: 500 });
  for (const lines of [0, 14]) {
    await playground.open({ program: "" });
    await playground.write("\n".repeat(lines));
    await page.keyboard.type("random::");
    await expect(page.locator(".cm-completionInfo")).toBeInViewport();
    const boxes = [".cm-completionInfo", ".cm-line >> nth=-1"].map((it) => page.locator(it).boundingBox());
    const [doc, line] = await Promise.all(boxes);
    expect(doc && line && (doc.y >= line.y + line.height - 3 || doc.y + doc.height <= line.y + 3)).toBe(true);
  }
});

test("F8 goes to the error, and a missing `;` is marked on its own line", async ({ playground, page }) => {
  await playground.open({ program: "λx:□N. recursion x 1 (λ_ acc. unary::add acc x)" });
  await playground.editor.press("ControlOrMeta+Home");
  await page.keyboard.press("F8");
  await page.keyboard.type("x");
  await expect(playground.editor).toContainText("(λ_ acc. unary::add x x)");
  await playground.write("def die = random::uniform 6\n\ndie + die");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("6");
});

test("a sign goes into the field that has the focus", async ({ playground, page }) => {
  await playground.open({ program: "0" });
  await page.getByLabel("Arguments").press("Alt+l");
  await page.getByLabel("Results in").press("Alt+l");
  await expect(page.getByLabel("Arguments")).toHaveValue("λ");
  await expect(playground.editor).toHaveText("0");
});
