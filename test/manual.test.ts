// The manual's commands have to run, its tables have to match the code, and its links have to lead somewhere.
import { Command } from "commander";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, globSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, it } from "vitest";
import { z } from "zod";
import { defineOpen } from "../src/main/cli/open.ts";
import { ALL_COLUMNS, IMPORTERS } from "../src/main/import/kinds.ts";
import { LISTS, parsePlan, PARTS } from "../src/sim/plan/plan.ts";
import { loamlink, loamlinkOk } from "./support/cli.ts";
import { scratchDir } from "./support/scratch.ts";
import { ROOT } from "./support/shared.ts";

const PAGES = globSync(["*.md", "docs/*.md"], { cwd: ROOT }).map((path) => path.replaceAll("\\", "/"));
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const matchesOf = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const sortUnique = (words) => [...new Set(words)].toSorted();
const codeOf = (text) => matchesOf(text, /`([^`]+)`/g);

function blocksOf(page, language = "\\w*") {
  const blocks = [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)];
  return blocks.filter(([, name]) => new RegExp(`^${language}$`).test(name)).map(([, , text]) => text);
}

/** After a line that starts with "$", the rest of its block is what the command prints. */
function commandsOf(page) {
  return blocksOf(page).flatMap((block) =>
    [...block.matchAll(/^(\$ )?loamlink (.*?)(\s+#.*)?$/gm)].map(
      ({ 0: line, 1: prompt, 2: rest, index }) => ({
        args: rest.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', "")),
        printed: prompt ? block.slice(index + line.length + 1) : "",
      }),
    ),
  );
}

/** A page's second-level sections, each with the cells of its table rows that start with code. */
function sectionsOf(page) {
  const [, ...sections] = textOf(page).split(/^## /m);
  return sections.map((text) => ({
    title: text.slice(0, text.indexOf("\n")),
    text,
    rows: matchesOf(text, /^\| (`.*)\|$/gm).map((row) => row.split(/(?<!\\)\|/).map((cell) => cell.trim())),
  }));
}

it.each(PAGES.filter((page) => commandsOf(page).length > 0))("runs the commands of %s", (page) => {
  const cwd = scratchDir();
  const commands = commandsOf(page);
  cpSync(join(ROOT, "test/fixtures/manual"), cwd, { recursive: true });
  if (commands[0].args[0] !== "new") loamlinkOk(["new", "farm.loamlink", "--example"], { cwd });
  for (const { args, printed } of commands)
    expect(loamlink(args, { cwd, env: { LOAMLINK_HOME: cwd } }), args.join(" ")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(printed),
    });
});

it("lists every command with its flags, and no others", () => {
  const flagsOf = (command) => [
    ...command.options.flatMap(({ short, long }) => (short ? [short, long] : [long])),
    ...command.commands.flatMap(flagsOf),
  ];
  const modules = import.meta.glob("../src/main/cli/commands/*.ts", { eager: true, import: "define" });
  const defined = [["loamlink", (command) => defineOpen(command, [])], ...Object.entries(modules)].map(
    ([path, define]) => {
      const command = new Command(posix.basename(path, ".ts"));
      define(command);
      return [command.name(), sortUnique(flagsOf(command))];
    },
  );

  const flagsIn = (text) => matchesOf(text, /`(--?[a-z][a-z-]*)/g);
  const flagsWithRows = ({ rows }) => rows.flatMap(([cell]) => flagsIn(cell));
  const sharedFlagsOf = ({ text }) => matchesOf(text, /Takes (`.*)/g).flatMap(flagsIn);
  const [shared, ...sections] = sectionsOf("docs/command-line.md");
  const listed = sections.map((section) => [
    section.title.match(/\w+/)[0],
    sortUnique([...flagsWithRows(section), ...sharedFlagsOf(section)]),
  ]);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(defined));
  expect(sortUnique(flagsWithRows(shared))).toEqual(sortUnique(sections.flatMap(sharedFlagsOf)));
});

/** Keys whose insides the page explains once, in words or under another key. */
const NOT_OPENED =
  /^(newNode|noGoAreas|scatter\.node|gateways\.survey|nodes\.survey\.planned|soils\.location)$/;
/** What the page's introduction says of all items. */
const COMMON_KEY = /^(?!proposal\.)\w+\.(\w+\.)?(name|lat|lon|boundary)$/;

/** Each innermost key under `path`, with its default. */
function keysOf(schema, path) {
  let inner = schema;
  while (inner.def.innerType ?? inner.def.element ?? inner.def.in)
    inner = inner.def.innerType ?? inner.def.element ?? inner.def.in;
  if (!(inner instanceof z.ZodObject) || NOT_OPENED.test(path))
    return [[path, schema.safeParse(undefined).data]];
  return Object.entries(inner.shape).flatMap(([key, value]) => keysOf(value, `${path}.${key}`));
}

it("lists every key of a plan with its default, and no others", () => {
  const defined = Object.entries(parsePlan({ format: 2 }))
    .flatMap(([key, value]) => {
      const schema = PARTS[key] ?? LISTS[key]?.schema;
      return schema ? keysOf(schema, key) : [[key, key === "format" ? undefined : value]];
    })
    .filter(([path]) => !COMMON_KEY.test(path))
    .map(([path, value]) => [path, value === undefined || value instanceof Object ? "" : String(value)]);

  const listed = sectionsOf("docs/plan-format.md").flatMap(({ title, rows }) => {
    const prefix = codeOf(title).length === 1 ? `${codeOf(title)[0]}.` : "";
    return rows.flatMap(([keys, cell]) => {
      const defaults = cell.replaceAll("–", "").split(", ");
      return codeOf(keys).map((key, i) => [prefix + key, defaults[i] ?? defaults[0]]);
    });
  });
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(defined));
});

it("lists every column key and every kind of import, and no others", () => {
  const lastCellsOf = (page) => matchesOf(sectionsOf(page)[0].text, /\| ([^|]*)\|$/gm);
  const listedIn = (page) => sortUnique(lastCellsOf(page).flatMap(codeOf));
  expect(listedIn("docs/tables.md")).toEqual(sortUnique(ALL_COLUMNS.map(({ key }) => key)));
  expect(listedIn("docs/formats.md")).toEqual(sortUnique(["--as", ...IMPORTERS.map(({ kind }) => kind)]));
});

it("shows a plan that is valid", () => {
  expect(parsePlan(JSON.parse(blocksOf("docs/plan-format.md", "json")[0])).nodes).toHaveLength(1);
});

it("shows a use of the library that runs", () => {
  const script = join(scratchDir(), "use.mjs");
  const library = JSON.stringify(new URL("../out/main/index.js", import.meta.url));
  writeFileSync(script, blocksOf("docs/install.md", "js")[0].replace('"loamlink"', library));
  expect(execFileSync(process.execPath, [script], { encoding: "utf8", env: {} })).toMatch(
    /^(1|0\.\d+) \d+\n$/,
  );
});

it("names in the guide only controls that the window has", () => {
  const source = globSync("src/**/*.{ts,tsx}", { cwd: ROOT }).map(textOf).join("\n");
  const controls = PAGES.filter((page) => /\/\d-/.test(page))
    .flatMap((page) => matchesOf(textOf(page), /\*\*([^*]+)\*\*/g))
    .filter((bold) => !bold.endsWith("."));
  expect(controls.length).toBeGreaterThan(40);
  expect(controls.filter((label) => !source.includes(label))).toEqual([]);
});

/** Every link and picture that stays within the project. */
const LINKS = PAGES.flatMap((page) =>
  matchesOf(textOf(page), /(?:\]\(|src=")(?!https?:)([^)"]+)/g).map((link) => {
    const [path, anchor] = link.split("#");
    return { page, link, anchor, target: path ? posix.join(posix.dirname(page), path) : page };
  }),
);

it("has no broken link or picture", () => {
  const anchorsOf = (page) =>
    matchesOf(textOf(page), /^#+ (.*)$/gm).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = LINKS.filter(
    ({ target, anchor }) =>
      !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

it("links every page from the README, and shows every picture", () => {
  const fromReadme = LINKS.filter(({ page }) => page === "README.md").map(({ target }) => target);
  expect(PAGES.filter((page) => page !== "README.md" && !fromReadme.includes(page))).toEqual([]);
  const pictures = readdirSync(join(ROOT, "docs/images")).map((name) => `docs/images/${name}`);
  expect(pictures.filter((path) => !LINKS.some(({ target }) => target === path))).toEqual([]);
});
