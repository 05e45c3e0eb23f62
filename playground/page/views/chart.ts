// The exact distribution and samples, as tables with bars.

import { type Child, element, facts, note } from "../dom";
import { showProblem } from "../problems";
import type { Answers, Chart } from "../protocol";

/** A longer text is folded, so that the bars keep their room. */
const CELL_CHARACTERS = 28;

function cell(text: string): Child {
  if (text.length <= CELL_CHARACTERS) return text;
  const glimpse = `${text.slice(0, CELL_CHARACTERS / 2 - 3)}…${text.slice(3 - CELL_CHARACTERS / 2)}`;
  return element("details", "", element("summary", "", glimpse), text);
}

function showChart({ rows, footer }: Chart, headings: [exactly: string, decimal: string]): Child[] {
  const body = rows.map(({ label, exactly, decimal, bar }) => {
    const drawn = element("div", "bar");
    drawn.style.width = `${100 * bar}%`;
    const result = element("th", "", cell(label));
    result.scope = "row";
    const numbers = [element("td", "", cell(exactly ?? "too long")), element("td", "decimal", decimal)];
    return element("tr", "", result, ...numbers, element("td", "bars", drawn));
  });
  const head = element("tr", "", ...["result", ...headings].map((it) => element("th", "", it)), element("td", ""));
  const table = element("table", "chart", element("thead", "", head), element("tbody", "", ...body));
  return [element("div", "scroller", table), ...footer.map((line) => element("p", "note footer", line))];
}

export function showDistribution({ chart, warnings }: Answers["dist"]): Child[] {
  return [...warnings.map((warning) => showProblem(warning)), ...showChart(chart, ["probability", "decimal"])];
}

export function showSamples({ first, chart }: Answers["run"]): Child[] {
  return [
    facts([["first run", element("output", "", first)]]),
    ...showChart(chart, ["count", "share"]),
    note("`rslr run --seed` gives the same results."),
  ];
}
