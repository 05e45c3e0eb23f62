// Each view, and that it agrees with the command.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { command, DICE, test } from "./playground";

const DIGITS = "λx:□N. recursion x 1 (λ_ y. if rand then S1 y else S0 y)";

test("a distribution, with a condition and an event @main", async ({ playground, page }) => {
  await playground.open({ program: DICE, arguments: "3ones", view: "dist" });
  const { outcomes } = JSON.parse(command("dist", "-e", DICE, "3ones", "--json"));
  const expected = outcomes.map((it: { value: string; probability: string }) => `${it.value} ${it.probability}`);
  expect(await playground.rows()).toEqual(expected);
  await expect(playground.output).toContainText("mean 21/2");
  await expect(page.locator("#report")).toContainText(/□N → N.*unrollings≤ \|k\| = 3/);

  await page.getByLabel("Given").fill("λsum. sum >= 15");
  await page.getByLabel("Of an event").fill("λsum. sum == 18");
  expect(await playground.rows()).toEqual(["0 19/20", "1 1/20"]);
  await page.getByLabel("Given").fill("λsum. sum > 18");
  await expect(playground.output).toContainText("the condition is impossible");
  await page.getByLabel("Given").fill("λsum. total");
  await expect(playground.output).toContainText("cannot find total");
});

test("a seed gives what it gives the command", async ({ playground }) => {
  const cases = [
    [DICE, "20ones", "7"],
    [DIGITS, "200ones", "18446744073709551615"],
    ["λn:□N. (random::uniform (n * n), math::pow_mod 3 (random::uniform n) n)", "0xffff_ffff_ffff_ffff_ffc5", "0"],
  ] as const;
  for (const [program, argument, seed] of cases) {
    await playground.open({ program, arguments: argument, seed, samples: "100", view: "run" });
    const run = ["run", "-e", program, argument, "--seed", seed];
    await expect(playground.output.locator("output")).toHaveText(command(...run).trim());
    const { outcomes } = JSON.parse(command(...run, "--samples", "100", "--json"));
    const rows = (await playground.rows()).map((row) => row.replace(/^.{12}….{12}(\d+ digits)?/, ""));
    expect(rows).toEqual(outcomes.map((it: { value: string; count: number }) => `${it.value} ${it.count}`));
  }
});

test("a click picks the redex and the coin @main", async ({ playground, page }) => {
  await playground.open({ program: "⟨S1 2, S0 rand, random::uniform 100⟩", view: "trace" });
  const term = page.locator(".term.now");
  await expect(page.locator(".redex")).toHaveText(["S1 2", "rand", "random::uniform 100"]);

  await page.locator(".redex", { hasText: "rand" }).first().click();
  await expect(playground.button("0")).toBeFocused();
  await playground.button("1").click();
  await expect(term).toHaveText("⟨S1 2, S0 1, random::uniform 100⟩");
  await page.locator(".redex", { hasText: "S0 1" }).click();
  await expect(term).toHaveText("⟨S1 2, 2, random::uniform 100⟩");

  await page.getByLabel("An outcome below 100").fill("100");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toHaveText("Write a number from 0 to 99.");
  await expect(term).toHaveText("⟨S1 2, 2, random::uniform 100⟩");
  await page.getByLabel("An outcome below 100").fill("41");
  await page.keyboard.press("Enter");
  await expect(term).toHaveText("⟨S1 2, 2, 41⟩");
  await playground.button("Step").click();
  await expect(playground.output).toContainText("After 4 steps, with probability 1/200, this is a normal form.");
  await expect(page.locator(".history .term mark")).toHaveText(["rand", "S0 1", "random::uniform 100", "S1 2"]);
  await expect(page.locator(".history .outcome")).toHaveText(["1", "41"]);

  await page.reload();
  await expect(term).toHaveText("⟨5, 2, 41⟩");
  await playground.button("Restart").click();
  await expect(page.locator(".redex")).toHaveCount(3);
});

test("a reduction is finished on the seed's coins", async ({ playground, page }) => {
  await playground.open({ program: DIGITS, arguments: "5ones", seed: "3", view: "trace" });
  await playground.button("Finish").click();
  const lines = command("trace", "-e", DIGITS, "5ones", "--seed", "3").trimEnd().split("\n");
  await expect(page.locator(".term.now")).toHaveText(lines.at(-1)?.split("→ ")[1] ?? "");
  await expect(page.locator(".history > li")).toHaveCount(lines.length - 1);
});

test("a button of the last term does nothing to the next", async ({ playground, page }) => {
  await playground.open({ program: "λx:■N. S1 x", arguments: "1", view: "trace" });
  await playground.button("Step").evaluate((step: HTMLElement) => {
    const field = document.querySelector<HTMLInputElement>("#arguments");
    Object.assign(field ?? {}, { value: "2" });
    field?.dispatchEvent(new Event("input"));
    step.click();
  });
  await expect(page.locator(".term.now")).toHaveText("(λx:■N. S1 x) 2");
});

test("a long fraction keeps its slash in sight", async ({ playground }) => {
  await playground.open({ program: "random::all<rand> 100ones" });
  await expect(playground.output.locator("summary")).toHaveText(["12676…05375/12676…05376", "1/12676…05376"]);
});

test("the explicit term", async ({ playground, page }) => {
  await playground.open({ program: DIGITS, arguments: "2ones", view: "unroll" });
  await expect(page.locator(".term.now")).toHaveText(command("unroll", "-e", DIGITS, "2ones", "--seed", "1").trim());
});

test("a derivation is drawn, and its LaTeX is the command's", async ({ playground, page }) => {
  await playground.open({ program: DIGITS, arguments: "1", seed: "5", view: "derive" });
  const derive = ["derive", "-e", DIGITS, "1", "--seed", "5"];
  await playground.button("Fold all").click();
  await playground.output.getByRole("button", { name: "⋮" }).first().click();
  await playground.button("Unfold all").click();
  const rules = [...command(...derive).matchAll(/^ *\[(.+?)\]/gm)].map(([, rule]) => rule);
  expect((await page.locator(".proof .rule").allTextContents()).sort()).toEqual(rules.sort());
  const latex = await playground.download("Download LaTeX");
  expect(latex).toBe(command(...derive, "--latex"));
  const folder = test.info().outputPath();
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/derivation.tex`, latex);
  execFileSync("pdflatex", ["-halt-on-error", "-no-shell-escape", "derivation.tex"], { cwd: folder, stdio: "pipe" });
  expect(existsSync(`${folder}/derivation.pdf`)).toBe(true);

  await page.getByLabel("Relation").selectOption("reduction");
  await expect(page.locator(".proof > .inference > .conclusion")).toContainText("⇝ {21/2, 31/2}");
  await page.getByLabel("Arguments").fill("8ones");
  await expect(playground.output).toContainText("too large to draw");
});

test("two terms are compared on all inputs @main", async ({ playground, page }) => {
  await playground.open({ program: "", view: "compare" });
  await expect(playground.output).toContainText("Write two terms");
  await page.getByLabel("Left").fill("a + b < 2");
  await page.getByLabel("Right").fill("if a == 9 then random::chance 1 4 else a + b < 2");
  await page.getByLabel("For all").fill("a:64, b: 64");
  await expect(playground.output.locator("dd")).toHaveText(["1/4", "a = 9, b = 0", "∞"]);
  await page.getByLabel("Where").fill("a != 9");
  await expect(playground.output).toContainText("the same distribution, on every input that the condition keeps");
  await page.getByLabel("For all").fill("a");
  await expect(playground.output).toContainText("a name and its number of digits");
});

test("δ for an ε is the command's", async ({ playground, page }) => {
  const [left, right] = ["a + random::count<rand> 6ones", "a + 1 + random::count<rand> 6ones"];
  await playground.open({ program: "", view: "compare", left, right, "for-all": "a<13" });
  await page.getByLabel("δ for this ε").fill("0.7");
  const words = ["--left", left, "--right", right, "--for-all", "a<13", "--epsilon", "0.7", "--json"];
  await expect(playground.output).toContainText(JSON.parse(command("compare", ...words)).delta);
  await page.getByLabel("δ for this ε").fill("-1");
  await expect(playground.output).toContainText("ε is a number from 0 to 1000");
});

test("a pad on 1,024 digits and more fits the browser's stack @main", async ({ playground }) => {
  for (const digits of [1024, 8192]) {
    const [left, right] = [`m ^ random::digits ${digits}ones`, `random::digits ${digits}ones`];
    await playground.open({ program: "", view: "compare", left, right, "for-all": `m:${digits}` });
    await expect(playground.output).toContainText("the same distribution");
  }
});

test("⇓nf offers to unroll a recursion first", async ({ playground, page }) => {
  await playground.open({ program: DIGITS, arguments: "1", view: "derive", relation: "nf" });
  await playground.button("Unroll it first").click();
  await expect(page.getByLabel("Relation")).toHaveValue("both");
  await expect(page.locator(".proof")).toContainText("⇓nf");
});
