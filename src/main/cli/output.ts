import type { Progress } from "../../sim/base/errors.ts";
import type { Problem } from "../../sim/checks/problem.ts";

/** Users' names may hold control characters, which a terminal would obey. */
const plain = (text: string) => text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");

export function print(text: string): void {
  process.stdout.write(`${plain(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** Warnings and remarks go to stderr, so that stdout holds only the answer. */
export function warn(text: string): void {
  process.stderr.write(`${plain(text)}\n`);
}

export function warnOfProblems(problems: readonly Pick<Problem, "severity" | "message">[]): void {
  for (const { severity, message } of problems)
    warn(`${severity === "note" ? "Note" : "Warning"}: ${message}`);
}

/** Aligned columns under a header. A column whose cells all begin like numbers is set to the right. */
export function printTable(header: string[], rows: string[][]): void {
  const columns = header.map((title, i) => ({
    width: rows.reduce((width, row) => Math.max(width, row[i].length), title.length),
    numeric: rows.every((row) => /^[\d−–+-]/.test(row[i])),
  }));
  const pad = (cell: string, i: number) => cell[columns[i].numeric ? "padStart" : "padEnd"](columns[i].width);
  print([header, ...rows].map((row) => row.map(pad).join("  ").trimEnd()).join("\n"));
}

/** Runs `work`, and shows its progress on stderr once it has taken half a second. */
export async function withProgress<Result>(
  title: string,
  work: (progress: Progress) => Result | Promise<Result>,
) {
  const { stderr } = process;
  let dueAtMs = performance.now() + 500;
  let shown = false;
  try {
    return await work((fraction, text) => {
      if (performance.now() < dueAtMs) return;
      dueAtMs = performance.now() + (stderr.isTTY ? 100 : 2000);
      shown = true;
      const line = plain(`${text ?? title} ${Math.round(100 * fraction)}%`);
      stderr.write(stderr.isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    });
  } finally {
    if (shown && stderr.isTTY) stderr.write("\r\x1b[K");
  }
}
