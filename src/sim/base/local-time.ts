/** "2026-05-04T16:20", as the clock of the person in the field has it. */
export function localTime(moment: Date): string {
  return new Date(moment.getTime() - 60_000 * moment.getTimezoneOffset()).toISOString().slice(0, 16);
}
