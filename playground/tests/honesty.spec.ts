// Nothing on the page misleads.

import { expect } from "@playwright/test";
import { abridge } from "../page/views/abridge";
import { command, DICE, LONG, test } from "./playground";

test("an answer goes as soon as its question does @main", async ({ playground, page }) => {
  const pad = { left: "m ^ random::digits 128ones", right: "random::digits 128ones", "for-all": "m:128" };
  await playground.open({ ...LONG, ...pad, view: "compare" });
  await expect(playground.output).toContainText("the same distribution");
  await page.getByLabel("Left").fill("m * random::digits 128ones");
  expect(await playground.output.textContent()).toBe("");
  await playground.button("Stop").click();
  await expect(playground.output).toContainText("Stopped.");
  await playground.view("Samples");
  await expect(page.locator("#progress")).toContainText("Working…");
  expect(await playground.output.textContent()).toBe("");
});

test("a page that has loaded needs no network", async ({ playground, page }) => {
  await playground.follow({ ...LONG, view: "run" });
  await expect(page.locator("#progress")).toContainText("units of work");
  const fetched = playground.fetched.length;
  await playground.button("Stop").click();
  await playground.write("");
  await page.keyboard.type("λx:■N. random::unif");
  await page.getByRole("option", { name: "random::uniform" }).click();
  await page.keyboard.type(" 1");
  expect(await playground.rows()).toEqual(["0 1000"]);
  expect(playground.fetched.length).toBe(fetched);
});

for (const file of ["rslr.wasm", "worker.js", "rust.wasm"]) {
  test(`a program is not called rejected where ${file} fails to load`, async ({ playground, page }) => {
    playground.refused.push(file);
    const rust = { language: "rust", program: "#[rslr::polytime] fn f() -> u8 { 41 }" };
    await playground.open(file === "rust.wasm" ? rust : { program: "S1 20" });
    await expect(playground.output).toContainText(`${file} could not be loaded`);
    await expect(page.locator("main")).not.toContainText("rejected");
    playground.refused.splice(0, 1, "nothing");
    await playground.button("Try again").first().click();
    expect(await playground.rows()).toEqual(["41 1"]);
    await expect(page.locator(".problem")).toHaveCount(0);
  });
}

test("a pick uses up the seed's coins, and an old link keeps its meaning", async ({ playground, page }) => {
  const program = "(random::uniform 6, random::uniform 6)";
  const term = page.locator(".term.now");
  await playground.open({ program, view: "trace", seed: "2", steps: "rest" });
  const [first, second] = (await term.textContent())?.match(/\d/g) ?? [];
  expect(first).not.toBe(second);
  await playground.button("Restart").click();
  await page
    .locator(".needed")
    .getByRole("button", { name: `${first}` })
    .click();
  await expect(term).toContainText(`⟨${first}, random`);
  await playground.button("Finish").click();
  await expect(term).toHaveText(`⟨${first}, ${second}⟩`);
  await playground.open({ program, view: "trace", seed: "2", steps: `0-${first}.end` });
  await expect(term).toHaveText(`⟨${first}, ${first}⟩`);
});

test("a double click decides one coin", async ({ playground, page }) => {
  await playground.open({ program: "(rand, rand, rand)", view: "trace" });
  await playground.button("1").first().hover();
  for (const clickCount of [1, 2]) {
    await page.mouse.down({ clickCount });
    await page.mouse.up({ clickCount });
    await playground.settled();
  }
  await expect(page.locator(".term.now")).toHaveText("⟨1, rand, rand⟩");
});

test("wide results are a histogram of their whole range, under their mean @main", async ({ playground, page }) => {
  await playground.open({ program: "random::digits 64ones", view: "run" });
  const counts = (await playground.rows()).map((row) => Number(row.split(" ").at(-1)));
  expect([counts.length, counts.reduce((sum, count) => sum + count)]).toEqual([32, 1000]);
  expect(Math.min(...counts)).toBeGreaterThan(10);

  await playground.open({ program: DICE, arguments: "100ones" });
  const labels = page.locator("tbody th");
  await expect(labels.first()).toHaveText("100 to 115");
  await expect(labels.last()).toHaveText("596 to 600");
  await expect(page.locator(".summary > p")).toHaveText(["mean 350", "standard deviation ≈17.0783"]);
  await expect(page.locator(".summary")).toBeInViewport();
  await page.getByLabel("Show").selectOption("cumulative");
  expect((await playground.rows()).at(-1)).toBe("≤ 600 1");
});

test("a likely result keeps its row, a long one its size, and a panic its words", async ({ playground, page }) => {
  await playground.open({ program: "if rand then (0, 0) else (1, random::uniform 1000)" });
  expect((await playground.rows())[0]).toBe("(0, 0) 1/2");
  await playground.open({ program: "1 << 255" });
  await expect(page.locator("tbody summary")).toContainText("77 digits");
  const program = "#[rslr::polytime] fn f(rng: &mut impl Rng) -> u8 { 6 / rng.random_range(0..2) }";
  await playground.open({ language: "rust", program, show: "cumulative" });
  expect((await playground.rows()).at(-1)).toMatch(/^or panic at 1:\d+: attempt to divide by zero 1$/);
  await expect(playground.output).toContainText("there is no mean");
});

test("the CSV is the command's", async ({ playground, page }) => {
  await playground.open({ program: DICE, arguments: "30ones" });
  expect(await playground.download("Download CSV")).toBe(command("dist", "-e", DICE, "30ones", "--csv"));
  await playground.view("Samples");
  await page.getByLabel("Show").selectOption("cumulative");
  await playground.settled();
  const words = ["30ones", "--csv", "--cumulative", "--samples", "1000", "--seed", "1"];
  expect(await playground.download("Download CSV")).toBe(command("run", "-e", DICE, ...words));
});

test("shortened labels differ where the values do", async ({ playground, page }) => {
  for (const zeros of [200, 20000]) {
    await playground.open({ program: `(4 + random::uniform 4 << ${zeros}) + (1 << ${2 * zeros})`, base: "hex" });
    const labels = await page.locator("tbody th summary, tbody th:not(:has(summary))").allTextContents();
    expect(new Set(labels).size).toBe(4);
  }
  const texts = [40, 41, 42].flatMap((length) => ["0".repeat(length), `${"0".repeat(20)}1${"0".repeat(length)}`]);
  expect(new Set(abridge(texts, 28).values()).size).toBe(texts.length);
});

test("a view says which fields it ignores", async ({ playground }) => {
  await playground.open({ program: DICE, arguments: "1", given: "λr. r > 3", view: "run" });
  await expect(playground.output).toContainText("ignores the condition");
  await playground.view("Compare");
  await expect(playground.output).toContainText("Compare ignores the arguments");
});

test("a count of samples may have commas, and too many are refused by their count", async ({ playground, page }) => {
  await playground.open({ program: "0", view: "run", samples: "10,000" });
  expect(await playground.rows()).toEqual(["0 10000"]);
  await page.getByRole("textbox", { name: "Samples" }).fill("10^12");
  await expect(playground.output).toContainText(/1000000000000 samples are more than .* about \d+ fit/);
});
