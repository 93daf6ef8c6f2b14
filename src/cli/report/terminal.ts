import { shown } from "../text.js";
import type { Finding } from "./examine.js";
import { blockLine } from "./plot.js";
import { confidenceOf, NO_COLUMNS, notesOf, sizeOf, structLines, titleOf, valuesOf } from "./summary.js";

export function terminalReport(fileName: string, findings: readonly Finding[]): string {
  if (findings.length === 0) return `${NO_COLUMNS}\n`;
  return findings
    .map((finding) =>
      linesOf(finding, fileName)
        .map((line) => `${shown(line)}\n`)
        .join(""),
    )
    .join("\n");
}

function linesOf(finding: Finding, fileName: string): string[] {
  const guesses = finding.plots.flatMap((plot) => [
    `  ${plot.format}, ${confidenceOf(plot)}: ${valuesOf(plot)}`,
    `    ${blockLine(plot.values)}`,
  ]);
  return [
    `${titleOf(finding, fileName)}: ${sizeOf(finding)}`,
    ...guesses,
    ...notesOf(finding).map((note) => `  ${note}`),
    ...structLines(finding).map((line) => `    ${line}`),
    ...(finding.command ? [`  ${finding.command}`] : []),
  ];
}
