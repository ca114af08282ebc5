// Runs the tests that start no other program. vitest.config.ts holds the rule.
import { run, setUp } from "./set-up.js";

setUp();
const filters = process.argv.slice(2).map((arg) => JSON.stringify(arg));
process.exitCode = run(`vitest run ${filters.join(" ")}`, { env: { LOAMLINK_QUICK_TESTS: "1" } });
