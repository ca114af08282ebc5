/** "1 node", "1,200 nodes". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? singular : plural}`;
}

/** "A, B and C", or "A, B, C and 9 more". */
export function listed(words: readonly string[], most = 5, joiner = "and"): string {
  if (words.length > most) return `${words.slice(0, most).join(", ")} ${joiner} ${words.length - most} more`;
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${joiner} ${words.at(-1)}`;
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
