import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

/** The browser that the `variable` names, or else the first of these on the PATH. */
function find(variable: string, ...names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env[variable] ?? candidates.find((path) => existsSync(path));
  if (path === undefined) throw new Error(`put ${names[0]} on the PATH, or name it in ${variable}`);
  return path;
}

export default defineConfig({
  testDir: "tests",
  reporter: "list",
  workers: 1,
  // These only end a test that hangs.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  projects: [
    {
      name: "chromium",
      use: {
        launchOptions: {
          executablePath: find("CHROMIUM", "chromium"),
          args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
        },
      },
    },
    {
      name: "firefox",
      grep: /@main/,
      // This channel drives a stock Firefox, by WebDriver BiDi. From 1.65, Playwright sends a command that ESR 153 lacks.
      use: {
        browserName: "firefox",
        channel: "moz-firefox",
        launchOptions: { executablePath: find("FIREFOX", "firefox", "firefox-esr") },
      },
    },
  ],
});
