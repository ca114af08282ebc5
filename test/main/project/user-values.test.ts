import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { z } from "zod";
import { routes } from "../../../src/main/api/routes/user-values.ts";
import { readUserValue, writeUserJson } from "../../../src/main/project/user-values.ts";
import { scratchDir } from "../../support/scratch.ts";

const PRICES = { key: "prices", schema: z.object({ post: z.number().min(0) }).default({ post: 20 }) };
const store = (configDir, value, before) =>
  routes.setUserValue.handle({ key: "prices", value, before }, { host: { configDir } });

it("gives the default until a value is stored, and refuses to overwrite one that the caller has not seen", () => {
  const dir = scratchDir();
  expect(readUserValue(PRICES, dir)).toEqual({ post: 20 });
  expect([store(dir, { post: 35 }, null), store(dir, { post: 1 }, null)]).toEqual([true, false]);
  expect(readUserValue(PRICES, dir)).toEqual({ post: 35 });
  expect(store(dir, { post: 40 }, { post: 35 })).toBe(true);
});

it("names a file that is damaged or holds a wrong value, and does not write over it", () => {
  const dir = scratchDir();
  writeUserJson(dir, "prices", { post: -1 });
  expect(() => readUserValue(PRICES, dir)).toThrow(/prices\.json.*post is under the minimum/);
  writeFileSync(join(dir, "user", "prices.json"), '{"post": 3');
  expect(() => store(dir, { post: 1 }, null)).toThrow(/prices\.json is not valid JSON/);
});

it("refuses a key that is no plain name, and a value that is too large", () => {
  const dir = scratchDir();
  expect(() => writeUserJson(dir, "../recent", [])).toThrow(/lower-case letters/);
  expect(() => writeUserJson(dir, "logo", "x".repeat(4e6))).toThrow(/more than 4 MB/);
  expect(readdirSync(dir)).toEqual([]);
});
