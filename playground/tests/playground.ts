// The built page, served from a folder of a plain host, with a watch on all that it fetches.

import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname } from "node:path";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

const FOLDER = "/some/folder/";
/** Many hosts know no type for WebAssembly. */
const TYPES: Record<string, string> = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

/** It takes far more than the limit of work. */
export const LONG = {
  program: "λx:□N. recursion x 0 (λ_ y. recursion x y (λ_ z. (z + rand) % 7))",
  arguments: "1000000ones",
};
export const DICE = "def die = 1 + random::uniform 6; λk:□N. recursion k 0 (λ_ sum. sum + die)";

/** The files that the host has sent in this test, and those that it is to refuse. */
const host = { fetched: [] as string[], refused: [] as string[] };

export class Playground {
  readonly page: Page;
  readonly address: string;
  readonly editor: Locator;
  readonly output: Locator;
  readonly fetched: string[] = [];
  readonly refused: string[] = [];

  constructor(page: Page, address: string) {
    this.page = page;
    this.address = address;
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.output = page.locator("#output");
    Object.assign(host, { fetched: this.fetched, refused: this.refused });
  }

  /** Follows a link with these fields, and returns before the work ends. */
  async follow(fields: Record<string, string>): Promise<void> {
    const hash = Object.entries(fields).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
    await this.page.goto("about:blank");
    await this.page.goto(`${this.address}#${hash.join("&")}`);
  }

  async open(fields: Record<string, string> = {}): Promise<void> {
    await this.follow(fields);
    await this.settled();
  }

  async settled(): Promise<void> {
    await expect(this.page.locator("#output[aria-busy=false], #report[aria-busy=false]")).toHaveCount(2);
  }

  async write(program: string): Promise<void> {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(program);
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  async view(name: string): Promise<void> {
    await this.page.locator(".tabs").getByText(name).click();
  }

  async download(name: string): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(name).click()]);
    return readFile(await download.path(), "utf8");
  }

  /** Each row of the chart, as its result and its fraction or count. */
  async rows(): Promise<string[]> {
    await this.settled();
    return this.output
      .locator("tbody tr")
      .evaluateAll((rows) => rows.map(({ children }) => `${children[0]?.textContent} ${children[1]?.textContent}`));
  }
}

export const test = base.extend<{ playground: Playground }, { address: string }>({
  address: [
    async ({ browserName: _ }, use): Promise<void> => {
      const server = createServer(async ({ url = "" }, response) => {
        const name = url === FOLDER ? "index.html" : basename(url);
        host.fetched.push(name);
        const bytes =
          url.startsWith(FOLDER) &&
          !host.refused.includes(name) &&
          (await readFile(`dist/${name}`).catch(() => false as const));
        response.writeHead(bytes ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
        response.end(bytes || "");
      });
      await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
      await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`);
      server.close();
    },
    { scope: "worker" },
  ],

  playground: async ({ page, address }, use): Promise<void> => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`));
    page.on("console", (line) => line.type() === "error" && host.refused.length === 0 && faults.push(line.text()));
    page.on("request", (it) => it.url().startsWith("blob:") || it.url().startsWith(address) || faults.push(it.url()));
    await use(new Playground(page, address));
    expect(faults).toEqual([]);
  },
});

/** What the `rslr` command prints. */
export function command(...words: string[]): string {
  const cargo = ["run", "--quiet", "--package", "rslr-cli", "--"];
  return execFileSync("cargo", [...cargo, ...words], { encoding: "utf8", stdio: "pipe" });
}
