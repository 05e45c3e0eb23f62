// The gallery, links, and what the page does when work or input goes wrong.

import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import lessons from "../gallery/lessons.json" with { type: "json" };
import { LONG, test } from "./playground";

const VIEWS = ["Distribution", "Samples", "Reduction", "Unrolling", "Derivation", "Compare"];

test("it opens on a chart, after at most 1.3 MB @main", async ({ playground }) => {
  await playground.open();
  expect(await playground.rows()).toContain("4 35/128");
  expect(playground.fetched).not.toContain("rust.wasm");
  const sizes = playground.fetched.map((file) => gzipSync(readFileSync(`dist/${file}`)).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(1_300_000);
});

test("the licences of the script's packages and the engine's crates go with it", () => {
  const licences = readFileSync("dist/licences.txt", "utf8").split(/^== /m);
  for (const name of ["rslr", "@codemirror/view", "num-bigint", "rand_chacha"]) {
    expect(licences.find((text) => text.split(/\s/)[0] === name)).toContain("Permission is hereby granted");
  }
});

test("the licences of Rust's standard library go with the page", () => {
  const files = readdirSync("dist").filter((file) => file.startsWith("licences-std."));
  expect(files.map((file) => readFileSync(`dist/${file}`, "utf8")).join("")).toContain("The Rust Project Developers");
});

test("Next leads through the gallery, and only the wrong programs are rejected @main", async ({ playground, page }) => {
  await playground.open();
  for (const [index, { file, title, fields }] of lessons.entries()) {
    await expect(page.locator("#gallery :checked")).toHaveText(`${index + 1}. ${title}`);
    await playground.settled();
    await expect(page.locator(".problem"), file).toHaveCount(["doubling", "twice", "subsets"].includes(file) ? 1 : 0);
    await expect(playground.output).not.toBeEmpty();
    if ("left" in fields) {
      await page.getByText("Compare", { exact: true }).click();
      await expect(playground.output).toContainText(/distance|probability/);
    }
    await playground.button("Next").click();
  }
  await page.goBack();
  await expect(playground.editor).toContainText("mod census");
});

test("Next goes on from a lesson that was changed", async ({ playground, page }) => {
  await playground.open({ program: `${readFileSync("gallery/dice.rslr", "utf8")} + 1` });
  await expect(page.locator("#gallery :checked")).toHaveText("Your program");
  await playground.button("Next").click();
  await expect(page.locator("#gallery :checked")).toContainText("one-time pad");
});

test("no view is wider than a phone, in light or in dark", async ({ playground, page }) => {
  await page.setViewportSize({ width: 340, height: 700 });
  await playground.open();
  const backgrounds = new Set<string>();
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    for (const view of VIEWS) {
      await page.locator(".tabs").getByText(view).click();
      await playground.settled();
      expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBeLessThanOrEqual(340);
    }
  }
  expect(backgrounds.size).toBe(2);
});

test("a link shares all that was typed, and a reload loses none of it", async ({ playground, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await playground.open();
  const program = "λa:■N. a + rand % 2 & 0xff // #100% &view=run";
  await playground.write(program);
  await page.getByLabel("Arguments").fill("5");
  await page.reload();
  expect(await playground.rows()).toEqual(["5 1/2", "6 1/2"]);
  expect(page.url()).toContain("arguments=5");

  await page.getByLabel("Results in").selectOption("binary");
  await playground.button("Copy link").click();
  await expect(page.getByRole("status")).toHaveText("Copied");
  const other = await context.newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(other.getByRole("textbox", { name: "Program" })).toHaveText(program);
  await expect(other.locator("tbody th")).toHaveText(["0b101", "0b110"]);
});

test("a reload from a slow host loses nothing, and brings back nothing that was left", async ({ playground, page }) => {
  await playground.open({ program: "λa:■N. a", arguments: "1" });
  const link = page.url();
  // The reload asks for the old address, and the page writes the new one while it waits.
  await page.route(playground.address, (route) => setTimeout(() => route.continue(), 1500));
  const reloaded = page.waitForEvent("load");
  await page.getByLabel("Arguments").evaluate((field: HTMLInputElement) => {
    field.value = "2";
    field.dispatchEvent(new Event("input"));
    location.reload();
  });
  await reloaded;
  expect(await playground.rows()).toEqual(["2 1"]);

  // The link means what it says, whether it is followed in this page or from another.
  for (const from of [undefined, "about:blank"]) {
    await page.getByLabel("Arguments").fill("3");
    await expect(page).toHaveURL(/arguments=3/);
    if (from !== undefined) await page.goto(from);
    await page.goto(link);
    await expect(page.getByLabel("Arguments")).toHaveValue("1");
    await page.reload();
    expect(await playground.rows()).toEqual(["1 1"]);
  }
});

test("the link in the manual opens", async ({ playground, page }) => {
  const link = readFileSync("../docs/playground.md", "utf8").match(/^#program=.*/m)?.[0];
  await page.goto(`${playground.address}${link}`);
  expect(await playground.rows()).toEqual(["0 2/3", "1 1/3"]);
});

test("a link that was written by hand, or damaged, still opens", async ({ playground, page }) => {
  await page.goto(`${playground.address}#program=7+8%20%%204&view=nowhere&unknown=1`);
  expect(await playground.rows()).toEqual(["7 1"]);
  await page.goto(`${playground.address}#program=rand%ff&view=trace&steps=9.x`);
  await expect(page.locator("#problems")).toContainText("is not part of the language");
  await playground.open({ program: "rand", view: "trace", steps: "9.x" });
  await expect(playground.output).toContainText("step 1 names no redex");
});

test("long work shows its progress, lets the editor check, and can be stopped @main", async ({
  playground,
  page,
  browserName,
}) => {
  await playground.follow({ ...LONG, view: "run" });
  await expect(page.locator("#progress")).toContainText("units of work");
  await expect(page.locator("#report")).toContainText("|x|^2");
  await playground.button("Stop").click();
  await expect(playground.output).toContainText("Stopped.");
  if (browserName === "chromium") await expect.poll(() => page.workers().length).toBe(1);

  await playground.button("Run again").click();
  await expect(playground.button("Stop")).toBeVisible();
  await page.getByLabel("Arguments").fill("0");
  expect(await playground.rows()).toEqual(["0 1000"]);
  await expect(playground.button("Stop")).toBeHidden();
});

test("a limit or a full stack gives a message, and the next edit works", async ({ playground, page }) => {
  const failures = [
    ["dist", "random::digits 30ones", "the page's limit of"],
    ["trace", "unary::square 300ones", "limit of its budget"],
    ["run", "recursion 100000ones (λg:■(N→N). g 0) (λn f g. f (λy:■N. g (P y))) S1", "the browser's stack"],
    ["dist", `${"(".repeat(2000)}0${")".repeat(2000)}`, "the browser's stack"],
  ] as const;
  for (const [view, program, message] of failures) {
    await playground.open({ view, program, steps: "end" });
    await expect(playground.output).toContainText(message);
    await playground.write("S1 20");
    await playground.settled();
    await expect(playground.output).toContainText(view === "trace" ? "S1 20" : "41");
    await expect(page.locator(".problem")).toHaveCount(0);
  }
});

test("a trap gives a message, and the next edit works", async ({ playground, page }) => {
  // This host's worker meets a trap whenever it is asked about one program.
  await page.route("**/worker.js", (route) => {
    const trap = `const { encode } = TextEncoder.prototype;
      TextEncoder.prototype.encode = function (text) {
        if (text.includes("666")) throw new WebAssembly.RuntimeError("unreachable");
        return encode.call(this, text);
      };`;
    return route.fulfill({ contentType: "text/javascript", body: trap + readFileSync("dist/worker.js", "utf8") });
  });
  await playground.open({ program: "666" });
  await expect(page.locator(".problem")).toContainText(["ended in a trap", "ended in a trap"]);
  await playground.write("S1 20");
  expect(await playground.rows()).toEqual(["41 1"]);
});

test("markup stays text, in a name and in every field", async ({ playground, page }) => {
  const markup = "<img/src=x/onerror=alert(1)>";
  const fields = [
    "arguments",
    "given",
    "of",
    "seed",
    "samples",
    "steps",
    "base",
    "relation",
    "left",
    "right",
    "entry",
    "where",
    "epsilon",
    "show",
    "claim",
  ];
  const everywhere = Object.fromEntries(fields.map((field) => [field, markup]));
  const links: [Record<string, string>, string][] = [
    [{ ...everywhere, program: `use "${markup}"; def ${markup} = 0;`, view: markup }, "#problems"],
    [{ ...everywhere, language: "rust", program: "#[rslr::polytime] fn f() {}", view: "compare" }, "#output"],
    [
      { language: "rust", program: "#[rslr::polytime] fn f(s: &str) -> &str { s }", arguments: `"${markup}"` },
      "#output",
    ],
    [{ program: "0", of: `fn r. r "${markup}"` }, "#output"],
    [{ program: "rand", given: `"${markup}"` }, "#output"],
    [{ view: "compare", left: "0", right: "0", "for-all": `${markup}:1` }, "#output"],
  ];
  for (const [link, place] of links) {
    await playground.open(link);
    await expect(page.locator(place)).toContainText(markup);
    await expect(page.locator("img:not(.cm-widgetBuffer)")).toHaveCount(0);
  }
});
