/** How to commit each field that holds typed text. */
const typedFields = new Set<() => void>();
const commits = new Set<Promise<unknown>>();

/** Registers a field that holds typed text, until the returned function is called. */
export function registerTyped(commit: () => void): () => void {
  typedFields.add(commit);
  return () => void typedFields.delete(commit);
}

/** Makes other actions wait for a field's commit, which must not reject. */
export function trackCommit(commit: Promise<unknown>): void {
  commits.add(commit);
  void commit.then(() => commits.delete(commit));
}

/** Commits all typed text. Gives a promise if there is anything to wait for, and otherwise null. */
export function commitTyped(): Promise<unknown> | null {
  for (const commit of typedFields) commit();
  // The timer lets React render the new values, so that the next action's handler sees them.
  return commits.size === 0 ? null : Promise.all(commits).then(() => new Promise((done) => setTimeout(done)));
}
