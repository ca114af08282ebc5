import { InputError } from "../../sim/base/errors.ts";
import { capitalised, counted, listed } from "../../sim/base/words.ts";
import type { Note } from "../formats/reader.ts";
import type { ImportContext } from "./importer.ts";

/** A fault of a whole table, although it came to light in one row. Skipping rows does not get past it. */
export class PartError extends InputError {}

/** A fault of one row, found while several were being read together. */
export class RowError extends InputError {
  readonly where: string;

  constructor(where: string, message: string) {
    super(message);
    this.where = where;
  }
}

/**
 * What `read` gives for each row, leaving out null. An `InputError` from it refuses the part, naming the row,
 * unless the user chose to skip bad rows: then it becomes a note.
 */
export function mapRows<Source extends { where: string }, Result>(
  rows: readonly Source[],
  context: ImportContext,
  read: (row: Source) => Result | null,
): Result[] {
  const results: Result[] = [];
  const faults: { where: string; message: string }[] = [];
  for (const [index, row] of rows.entries()) {
    if (index % 500 === 0) context.progress(index / rows.length);
    try {
      const result = read(row);
      if (result !== null) results.push(result);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof PartError) throw error;
      faults.push({ where: (error instanceof RowError ? error : row).where, message: error.message });
    }
  }
  context.findings.badRows += faults.length;
  if (faults.length === 0) return results;
  if (context.options.skipBadRows && results.length > 0) {
    for (const { where, message } of faults) context.note(where, `Skipped. ${message}`);
    return results;
  }
  throw refusal(faults, results.length > 0);
}

/** Stops at what a reader had to leave out because it is wrong, unless the user chose to skip bad rows. */
export function checkFaults(notes: readonly Note[], context: ImportContext): void {
  const faults = notes.flatMap(({ where, fault }) =>
    fault ? [{ where, message: `${capitalised(fault)}.` }] : [],
  );
  context.findings.badRows += faults.length;
  if (faults.length > 0 && !context.options.skipBadRows) throw refusal(faults, true);
}

function refusal([first, ...others]: { where: string; message: string }[], canSkip: boolean): InputError {
  const more =
    others.length === 0
      ? ""
      : ` ${counted(others.length, "more has", "more have")} faults: ${listed(others.map(({ where }) => where))}.`;
  const cure = canSkip ? " Correct the file, or skip what is faulty (--skip-bad-rows)." : "";
  return new InputError(`${capitalised(first.where)}: ${first.message}${more}${cure}`);
}
