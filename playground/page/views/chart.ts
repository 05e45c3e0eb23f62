// The exact distribution and samples, as tables with bars.

import { type Child, element, facts, note } from "../dom";
import { showProblem } from "../problems";
import type { Answers, Chart } from "../protocol";

/** A longer result, or side of a fraction, is folded, so that the bars keep their room. */
const LABEL_CHARACTERS = 28;
const SIDE_CHARACTERS = 14;

function cell(parts: string[], room: number): Child[] {
  const glimpse = (part: string): string =>
    part.length <= room ? part : `${part.slice(0, room / 2 - 2)}…${part.slice(2 - room / 2)}`;
  const shown = parts.flatMap((part, index) => [index > 0 && "/", index > 0 && element("wbr", ""), glimpse(part)]);
  const isWhole = parts.every((part) => part.length <= room);
  return isWhole ? shown : [element("details", "", element("summary", "", ...shown), parts.join("/"))];
}

function showChart({ rows, footer }: Chart, headings: [exactly: string, decimal: string]): Child[] {
  const body = rows.map(({ label, exactly, decimal, bar }) => {
    const drawn = element("div", "bar");
    drawn.style.width = `${100 * bar}%`;
    const result = element("th", "", ...cell([label], LABEL_CHARACTERS));
    result.scope = "row";
    const numbers = [
      element("td", "exactly", ...cell((exactly ?? "too long").split("/"), SIDE_CHARACTERS)),
      element("td", "decimal", decimal),
    ];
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
