// The exact distribution and samples, as tables with bars.

import { button, type Child, element, facts, note } from "../dom";
import { showProblem } from "../problems";
import type { Answers, Chart } from "../protocol";
import type { Language } from "../state";
import { abridge } from "./abridge";

/** A longer result, or side of a fraction, is folded, so that the bars keep their room. */
const LABEL_CHARACTERS = 28;
const SIDE_CHARACTERS = 14;
/** On a phone, a longer result takes several lines. */
const NARROW_CHARACTERS = 12;

/** The cells of one column. Each has some parts, which are the two sides if it is a fraction. */
function cells(column: string[][], room: number): Child[][] {
  const forms = abridge(column.flat(), room);
  return column.map((parts) => {
    const shown = parts.flatMap((part, index) => [index > 0 && "/", index > 0 && element("wbr", ""), forms.get(part)]);
    const whole = element("div", "whole", parts.join("/"));
    const isWhole = parts.every((part) => forms.get(part) === part);
    return isWhole ? shown : [element("details", "", element("summary", "", ...shown, size(parts)), whole)];
  });
}

/** What folding hides of a lone numeral. */
function size([first = "", ...others]: string[]): Child {
  const digits = others.length === 0 ? /^(?:from |≤ )?-?(\d+)$/.exec(first)?.[1] : undefined;
  return digits !== undefined && element("div", "decimal", `${digits.length} digits`);
}

/** All the bars side by side, since a long table may have its peak below the screen. */
function overview(rows: Chart["rows"]): HTMLElement {
  const columns = rows.map(({ label, decimal, bar }) => {
    const column = element("div", "");
    column.style.height = `${100 * bar}%`;
    column.title = `${label}: ${decimal}`;
    return column;
  });
  const figure = element("div", "overview", ...columns);
  return Object.assign(figure, { role: "img", ariaLabel: "The rows of the table below, side by side" });
}

function showChart(chart: Chart, headings: [string, string], save: () => void): Child[] {
  const { summary, isGrouped, rows, footer } = chart;
  const labels = cells(
    rows.map(({ label }) => [label]),
    LABEL_CHARACTERS,
  );
  const fractions = cells(
    rows.map(({ exactly }) => (exactly ?? "too long").split("/")),
    SIDE_CHARACTERS,
  );
  const body = rows.map(({ label, isPanic, decimal, bar }, index) => {
    const drawn = element("div", "bar");
    drawn.style.width = `${100 * bar}%`;
    drawn.hidden = decimal === "0.0000";
    const result = isPanic
      ? element("th", "prose", label)
      : element("th", label.length > NARROW_CHARACTERS ? "long" : "", ...(labels[index] ?? []));
    result.scope = "row";
    const numbers = [element("td", "exactly", ...(fractions[index] ?? [])), element("td", "decimal", decimal)];
    return element("tr", "", result, ...numbers, element("td", "bars", drawn));
  });
  const head = element("tr", "", ...["result", ...headings].map((it) => element("th", "", it)), element("td", ""));
  const table = element("table", "chart", element("thead", "", head), element("tbody", "", ...body));
  return [
    element("div", "actions summary", ...summary.map((line) => element("p", "", line)), button("Download CSV", save)),
    isGrouped && overview(rows),
    element("div", "scroller", table),
    ...footer.map((line) => element("p", "note footer", line)),
  ];
}

export function showDistribution({ chart, warnings }: Answers["dist"], save: () => void): Child[] {
  return [...warnings.map((warning) => showProblem(warning)), ...showChart(chart, ["probability", "decimal"], save)];
}

export function showSamples({ first, chart }: Answers["run"], language: Language, save: () => void): Child[] {
  const own = language === "rust" ? " They are samples of the model, so the seed means something else in Rust." : "";
  return [
    facts([["first run", element("output", "", first)]]),
    ...showChart(chart, ["count", "share"], save),
    note(`\`rslr run --seed\` gives the same results.${own}`),
  ];
}
