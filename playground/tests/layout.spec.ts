// What matters is in sight, on a small window and on a phone.

import { expect } from "@playwright/test";
import lessons from "../gallery/lessons.json" with { type: "json" };
import { DICE, LONG, test } from "./playground";

test("a proof tree has the whole width, all its rules, and a full screen @main", async ({ playground, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await playground.open({ program: "λx:□N. recursion x rand (λ_. S1)", arguments: "0b11", view: "derive" });
  const [frame, rules] = [page.locator(".proof"), page.locator(".proof .rule")];
  await expect(rules).toHaveCount(19);
  const { clientWidth, scrollWidth } = await frame.evaluate(({ clientWidth, scrollWidth }) => ({
    clientWidth,
    scrollWidth,
  }));
  expect(clientWidth).toBeGreaterThan(1200);
  expect(scrollWidth).toBe(clientWidth);

  await playground.button("Full screen").click();
  for (const rule of await rules.all()) await expect(rule).toBeInViewport();
  await rules.last().click();
  await expect(rules).toHaveCount(1);
  await playground.button("Leave full screen").click();
  await expect(playground.editor).toBeVisible();
});

test("an unfolded fraction leaves the bars in sight", async ({ playground, page }) => {
  for (const width of [1100, 970, 360]) {
    await page.setViewportSize({ width, height: 700 });
    await playground.open({ program: DICE, arguments: "100ones" });
    await page.locator("tbody summary").nth(15).click();
    const chart = page.locator("#output .scroller");
    expect(await chart.evaluate((it) => it.scrollWidth - it.clientWidth), `at ${width}`).toBe(0);
  }
});

test("a histogram's peak is on the first screen, and no label pushes its bar out", async ({ playground, page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await playground.open({ program: DICE, arguments: "100ones" });
  await expect(page.locator(".overview")).toBeInViewport({ ratio: 1 });
  const links: Record<string, string>[] = [
    { program: "(1 << 80) + random::uniform 3" },
    { program: "random::digits 256ones", view: "run" },
    { program: "#[rslr::polytime] fn f(rng: &mut impl Rng) -> u8 { 6 / rng.random_range(0..3) }", language: "rust" },
  ];
  for (const fields of links) {
    await playground.open(fields);
    expect(await page.locator("#output .scroller").evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
  }
});

test("on a phone, each lesson's result is on the first screen, and so is Stop", async ({ browser, address }) => {
  const context = await browser.newContext({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });
  const page = await context.newPage();
  await page.goto(address);
  for (const { file } of lessons) {
    await expect(page.locator("#output[aria-busy=false], #report[aria-busy=false]")).toHaveCount(2);
    const result = page.locator(".problem > p, tbody tr, .term.now, .proof, #output dd").first();
    await expect(result, file).toBeInViewport({ ratio: 0.5 });
    await page.getByRole("button", { name: "Next" }).tap();
  }
  await page.goto(`${address}#${new URLSearchParams({ ...LONG, view: "run" }).toString().replaceAll("+", "%20")}`);
  await expect(page.getByRole("button", { name: "Stop" })).toBeInViewport({ ratio: 1 });
  await context.close();
});
