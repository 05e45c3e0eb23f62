// No work of the user's is lost.

import { expect } from "@playwright/test";
import { test } from "./playground";

test("an edit outlives Back and Next, and the menu brings it back @main", async ({ playground, page }) => {
  const menu = page.getByRole("combobox", { name: "Gallery" });
  await playground.open();
  await playground.button("Next").click();
  await playground.write("S1 20 // first");
  await page.goBack();
  await expect(playground.editor).toContainText("Counts heads");
  await playground.button("Next").click();
  await expect(page.locator("#gallery :checked")).toContainText("2. ");
  await menu.selectOption({ label: "Your program" });
  await expect(playground.editor).toHaveText("S1 20 // first");

  await playground.button("Blank").click();
  await expect(playground.editor).toHaveText("");
  await playground.write("S0 7");
  await playground.button("Previous").click();
  await expect(page.locator("#gallery :checked")).toContainText("1. ");
  await playground.open();
  await menu.selectOption({ label: "Yours: S1 20 // first" });
  await expect(playground.editor).toHaveText("S1 20 // first");
});

test("what is typed just before Back is there after Forward @main", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Next").click();
  await page.getByLabel("Arguments").evaluate((field: HTMLInputElement) => {
    field.value = "1 0b1111";
    field.dispatchEvent(new Event("input"));
    history.back();
  });
  await expect(page.getByLabel("Arguments")).toHaveValue("0b11111111");
  await page.goForward();
  await expect(page.getByLabel("Arguments")).toHaveValue("1 0b1111");
});

test("the page works where the browser forbids storage", async ({ playground, page }) => {
  await page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, { get: () => JSON.parse("forbidden") });
    }
  });
  await playground.open();
  await playground.write("λ_:■N. S1 20");
  await playground.button("Next").click();
  await page.getByRole("combobox", { name: "Gallery" }).selectOption({ label: "Your program" });
  expect(await playground.rows()).toEqual(["41 1"]);
});

test("a reduction goes on for as long as the term is the same", async ({ playground, page }) => {
  const term = page.locator(".term.now");
  await playground.open({ program: "(λx:■N. S1 (S0 x)) 1", view: "trace", steps: "0.0" });
  for (const [program, shown] of [
    ["(λx:■N. S1 (S0 x)) 1 ", "S1 2"],
    ["(λx:■N. S1 (S0 x)) 2", "(λx:■N. S1 (S0 x)) 2"],
    ["// y\n(fn y: N. S1 (S0 y)) 1", "S1 2"],
  ] as const) {
    await playground.write(program);
    await playground.settled();
    await expect(term).toHaveText(shown);
  }
  await expect(page).toHaveURL(/steps=0\.0/);
});

test("Back after Finish goes one step", async ({ playground, page }) => {
  await playground.open({ program: "S1 (S1 (S1 1))", view: "trace" });
  for (const [name, term] of [
    ["Finish", "15"],
    ["Back", "S1 7"],
    ["Back", "S1 (S1 3)"],
    ["Finish", "15"],
    ["Back", "S1 7"],
  ] as const) {
    await playground.button(name).click();
    await expect(page.locator(".term.now")).toHaveText(term);
  }
});

test("trying the lessons pushes no program out, and an edit can still be undone", async ({ playground, page }) => {
  await playground.open({ program: "S1 20" });
  await playground.write("S1 21");
  for (let turn = 0; turn < 21; turn += 1) {
    await playground.button(turn % 2 === 0 ? "Next" : "Previous").click();
    await page.getByLabel("Arguments").fill(`${turn}`);
  }
  await page.getByRole("combobox", { name: "Gallery" }).selectOption({ label: "Yours: S1 21" });
  await playground.editor.press("ControlOrMeta+z");
  await expect(playground.editor).toHaveText("S1 20");
});
