import Database from "better-sqlite3";

/** Rows visited, and bytes compared, in the worst case: a few seconds' work. */
const [MAX_STEPS, MAX_BYTES] = [2.5e7, 1e10];
const MAX_SQL_CHARACTERS = 10_000;

export const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

/**
 * Whether a view is sure to end soon. A query cannot be interrupted, so it must only pick and join stored
 * rows: no subquery, function, other view or computed column, and no join that could take long.
 */
export function isPlainView(db: Database.Database, name: string): boolean {
  const schema = db
    .prepare<[], { name: string; sql: string; stored: number }>(
      "SELECT lower(name) AS name, lower(sql) AS sql, rootpage > 0 AS stored FROM sqlite_schema WHERE type IN ('table', 'view')",
    )
    .all();
  const view = schema.find((each) => each.name === name.toLowerCase() && /^create\s+view\b/.test(each.sql));
  if (!view || view.sql.length > MAX_SQL_CHARACTERS) return false;
  if (view.sql.match(/\b(?:select|values|with)\b/g)?.length !== 1) return false;
  // Quotes in a name are doubled in SQL, so such a name is taken to be there.
  const named = schema.filter(
    (each) => each !== view && (/["'`]/.test(each.name) || view.sql.includes(each.name)),
  );
  const computed = db.prepare("SELECT 1 FROM pragma_table_xinfo(?) WHERE hidden = 2");
  if (named.some((each) => !each.stored || computed.get(each.name))) return false;

  try {
    const query = `SELECT * FROM ${quoted(name)}`;
    const program = db.prepare<[], { opcode: string }>(`EXPLAIN ${query}`).all();
    if (program.some(({ opcode }) => /Func|Agg|Concat|VOpen/.test(opcode))) return false;
    const plan = db.prepare<[], { detail: string }>(`EXPLAIN QUERY PLAN ${query}`).all();
    const loops = plan.filter(
      ({ detail }) =>
        /^(?:SCAN|SEARCH) /.test(detail) && !/PRIMARY KEY \(rowid=\?\)(?: LEFT-JOIN)?$/.test(detail),
    ).length;
    if (loops <= 1) return true;
    const number = (sql: string) => db.prepare(sql).pluck().get() as number;
    const rows = Math.max(
      schema.length,
      ...named.map((each) => number(`SELECT count(*) FROM ${quoted(each.name)}`)),
    );
    const fileBytes = number("PRAGMA page_count") * number("PRAGMA page_size");
    return rows ** loops <= MAX_STEPS && rows ** (loops - 1) * fileBytes <= MAX_BYTES;
  } catch (error) {
    // It calls a function of the program that made it, or names a table that is gone.
    if (error instanceof Database.SqliteError) return false;
    throw error;
  }
}
