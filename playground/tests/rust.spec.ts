// Rust functions on the page.

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { command, test } from "./playground";

const lesson = (name: string): Record<string, string> => ({
  language: "rust",
  program: readFileSync(`gallery/${name}.rs`, "utf8"),
});

test("the switch keeps the user's text, and a link holds the language and the entry @main", async ({
  playground,
  page,
}) => {
  const rust = page.locator(".switch").getByText("Rust");
  await playground.open();
  await rust.click();
  expect(await playground.rows()).toContain("[1, 2, 3] 4/27");
  await expect(page.locator("#report")).toContainText("shuffle(deck)rounds≤ deck.len() = 3");

  await playground.open({ program: readFileSync("gallery/overflow.rs", "utf8").concat("\n"), arguments: "5 2" });
  await expect(playground.output).toContainText("rejected");
  await rust.click();
  expect(await playground.rows()).toEqual(["3 1"]);
  await page.locator("#entry").selectOption("careful");
  await expect(playground.output).toContainText("attempt to subtract with overflow");
  await expect(page).toHaveURL(/language=rust&entry=careful/);
  await page.reload();
  await expect(page.locator("#entry")).toHaveValue("careful");
});

test("errors appear as you type, at Rust's tokens", async ({ playground, page }) => {
  await playground.open({ language: "rust", program: "" });
  await playground.write("// 🎲\n#[rslr::polytime] fn f(/* 🎲 */ n: u64) { for _ in 0..n {} }");
  await expect(page.locator("#problems .error")).toContainText("error[unbounded]");
  await expect(page.locator(".cm-lintRange-error").first()).toHaveText("for");
  await playground.write("fn f(n: usize) { for _ in 0..n {} }");
  await expect(page.locator("#problems")).toContainText("put #[rslr::polytime] on one");
  await playground.write("#[rslr::polytime] fn f(n: usize) { for _ in 0..n {} }");
  await expect(page.locator("#report")).toContainText("rounds≤ n");
  await expect(playground.editor.locator(".keyword")).toHaveText(["fn", "for", "in"]);
});

test("samples and the model are the command's", async ({ playground, page }) => {
  await playground.open({ ...lesson("shuffle"), arguments: "[7, 8]", view: "run" });
  const run = ["run", "gallery/shuffle.rs", "[7, 8]", "--seed", "1", "--samples", "1000", "--json"];
  const { outcomes } = JSON.parse(command(...run));
  expect(await playground.rows()).toEqual(
    outcomes.map((it: { value: string; count: number }) => `${it.value} ${it.count}`),
  );

  await playground.view("Model");
  await playground.settled();
  expect(await page.getByLabel("Model", { exact: true }).last().textContent()).toBe(
    command("expand", "gallery/shuffle.rs"),
  );
  await playground.button("Open as RSLR").click();
  expect(await playground.rows()).toHaveLength(2);
});

test("Compare finds a panic, a difference and δ @main", async ({ playground, page }) => {
  await playground.open({ ...lesson("overflow"), view: "compare", left: "careless", right: "careful" });
  await expect(playground.output).toContainText("low = 1, high = 0");
  await page.getByLabel("Where").fill("low <= high && high < 1000");
  await expect(playground.output).toContainText("the same distribution");
  await expect(playground.output).toContainText("The condition is read as RSLR");
  await page.getByLabel("Look for").selectOption("panic");
  await expect(playground.output).toContainText("careless is free of panics");
  await page.getByLabel("Where").fill("low < u32::MAX");
  await expect(playground.output).toContainText("to write it in Rust, give the name of a #[polytime] function");
  await page.getByLabel("Where").fill("");
  await expect(playground.output).toContainText("low = 1, high = 4294967295");

  await playground.open({ ...lesson("noise"), view: "compare", left: "without", right: "with", epsilon: "1" });
  await expect(playground.output).toContainText(/δ for ε = 1.*≈0\.0046/);
});

test("Rust is offered for a text with the attribute, and a renamed entry blocks nothing", async ({ playground }) => {
  await playground.open({ program: "#[rslr::polytime] fn f() -> u8 { 41 }", entry: "old" });
  await playground.button("Read it as Rust").click();
  expect(await playground.rows()).toEqual(["41 1"]);
  await playground.button("Blank").click();
  await playground.write((await playground.editor.locator(".cm-placeholder").textContent()) ?? "");
  expect(await playground.rows()).toHaveLength(6);
});
