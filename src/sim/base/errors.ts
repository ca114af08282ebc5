/** A fault in what the user gave us. Its message is shown as it is, so it names the cause and the cure. */
export class InputError extends Error {
  override name = "InputError";
}

/** Thrown out of long work when the user cancels it. */
export class Cancelled extends Error {
  override name = "Cancelled";
  constructor() {
    super("Cancelled.");
  }
}

/** Long work calls this often. It throws `Cancelled` when the work should stop. */
export type Progress = (fraction: number, text?: string) => void;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
