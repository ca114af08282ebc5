import { InvalidArgumentError, Option, type Command } from "commander";
import { basename, resolve } from "node:path";
import { InputError } from "../../../sim/base/errors.ts";
import { formatArea } from "../../../sim/base/units.ts";
import { listed } from "../../../sim/base/words.ts";
import { describeDifference, describeGroup, type DifferenceGroup } from "../../../sim/plan/differences.ts";
import { parseOverride } from "../../../sim/plan/overrides.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { nearest } from "../../../sim/plan/schema/values.ts";
import { scratchFolder } from "../../base/files.ts";
import type { AskedChoice } from "../../formats/choices.ts";
import { baseName } from "../../formats/companions.ts";
import type { Note } from "../../formats/reader.ts";
import { ALL_CHOICES, IMPORTERS } from "../../import/kinds.ts";
import { prepareImport } from "../../import/pipeline.ts";
import { importLabel, partName, type ImportOptions, type PartReport } from "../../import/report.ts";
import type { ProjectSource } from "../../project/plan-source.ts";
import { scenarioOption, setOption, wordIn, type PlanOptions } from "../options.ts";
import { print, printJson, warn, withProgress } from "../output.ts";
import { editWithRetry } from "../plan-source.ts";

/** Lines of one sort for a part. `--json` has them all. */
const MAX_LISTED = 20;
/** A note that this many parts share is printed once, at the end. */
const MIN_COMMON_PARTS = 3;

interface Flags extends PlanOptions, Pick<ImportOptions, "crs" | "encoding" | "heightUnit" | "skipBadRows"> {
  as?: string;
  column?: Record<string, string>;
  unit?: Record<string, string>;
  choose?: Record<string, string>;
  update?: boolean;
  keepBoth?: boolean;
  dryRun?: boolean;
  json?: boolean;
}

function pairs(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("It must be a key, an equals sign and a value.");
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

export function define(command: Command): void {
  const kinds = IMPORTERS.map(({ kind }) => kind);
  command
    .description("add fields, nodes, soils, terrain and more to a project, as one undo step")
    .argument("<project>", "a .loamlink project")
    .argument("<file...>", "tables, geographic files, terrain, base maps, plans, or zips or folders of them")
    .option("--as <kind>", `what the files hold: ${kinds.join(", ")}`, wordIn(kinds))
    .option("--crs <system>", "the coordinate system, such as EPSG:26911 or UTM 11N")
    .option("--encoding <name>", "the text encoding, such as windows-1250")
    .option("--column <key=heading>", "the column that holds something, such as depth=Tiefe", pairs)
    .option("--unit <key=unit>", "the unit of a column's numbers, such as depth=cm", pairs)
    .option("--height-unit <unit>", "the unit of terrain heights: m or ft", wordIn(["m", "ft"]))
    .option(
      "--choose <key=value>",
      "answer one of the choices that an import lists; FILE:KEY=VALUE for one file",
      pairs,
    )
    .option("--update", "update what the project already has under the same name")
    .addOption(new Option("--keep-both", "add it again under a numbered name").conflicts("update"))
    .option("--skip-bad-rows", "leave out rows and features with faults, and list them");
  for (const { key, label, options } of ALL_CHOICES) {
    const values = options.map(({ value }) => value);
    command.option(`--${key} <choice>`, `${label.toLowerCase()}: ${values.join(", ")}`, wordIn(values));
  }
  command
    .option("--dry-run", "say what would be imported, and change nothing")
    .option("--json", "print what was imported as JSON")
    .addOption(setOption())
    .addOption(scenarioOption())
    .action(run);
}

async function importInto(source: ProjectSource, paths: string[], flags: Flags): Promise<PartReport[]> {
  using scratch = scratchFolder();
  const shortNames = new Set(paths.map((each) => basename(each))).size === paths.length;
  const files = paths.map((each) => ({ name: shortNames ? basename(each) : each, path: resolve(each) }));
  const request = {
    project: source.project,
    logs: source.site.logs,
    files,
    options: optionsOf(flags, source.site.plan),
    local: true,
    scratchDir: scratch.path,
  };
  const { parts, error, changes, staged } = await withProgress("Importing", (progress) =>
    prepareImport(request, progress),
  );
  if (error) throw new InputError(error);
  checkAnswers(flags.choose ?? {}, parts);
  if (!flags.dryRun) source.edit(importLabel(files), changes, staged);
  return parts;
}

async function run(path: string, paths: string[], flags: Flags): Promise<void> {
  const parts = await editWithRetry(path, flags, (source) => importInto(source, paths, flags));
  if (flags.json) printJson({ parts: parts.map(jsonOf) });
  const byNote = Map.groupBy(
    parts.flatMap(({ notes }) => notes.filter(({ where }) => !where)),
    ({ text }) => text,
  );
  const isCommon = ({ where, text }: Note) => !where && byNote.get(text)!.length >= MIN_COMMON_PARTS;
  for (const part of parts) {
    if (!flags.json) print(`${partName(part)}: ${part.summary}${usedInWords(part)}`);
    for (const { where, text } of part.notes.filter((note) => !isCommon(note)))
      warn(`  ${flags.json ? `${partName(part)}: ` : ""}${where && `${where}: `}${text}`);
  }
  for (const [text, notes] of byNote) if (isCommon(notes[0])) warn(`${notes.length} parts: ${text}`);
  if (flags.dryRun) warn("This was a dry run: nothing was changed.");
}

function optionsOf(flags: Flags, plan: Plan): ImportOptions {
  const { crs, encoding, heightUnit, skipBadRows } = flags;
  const choices = ALL_CHOICES.flatMap(({ key }) => {
    const value = flags[new Option(`--${key}`).attributeName() as keyof Flags];
    return value === undefined ? [] : [[key, value]];
  });
  if (flags.set.some((text) => parseOverride(text).key === "settings.moisture"))
    choices.unshift(["moisture", plan.settings.moisture]);
  return {
    kind: flags.as,
    crs,
    encoding,
    heightUnit,
    skipBadRows,
    columns: flags.column,
    units: flags.unit,
    choices: { ...Object.fromEntries(choices), ...flags.choose },
    update: flags.keepBoth ? false : flags.update,
  };
}

/** Refuses an answer to a question that nothing asked, which is most likely misspelt. */
function checkAnswers(answers: Record<string, string>, parts: PartReport[]): void {
  const keysOf = ({ questions, choices }: PartReport) => [...questions, ...choices].map(({ key }) => key);
  const known = parts.flatMap((part) =>
    keysOf(part).flatMap((key) => [key, `${part.file}:${key}`, `${baseName(part.file)}:${key}`]),
  );
  const stray = Object.keys(answers).find((key) => !known.includes(key));
  if (stray === undefined) return;
  const hint = known.length > 0 ? ` Did you mean "${nearest(stray, known)}"?` : "";
  throw new InputError(`These files have no choice "${stray}".${hint}`);
}

function questionInWords({ key, label, answer, assumed, options, many, flag }: AskedChoice): string {
  const value = answer ?? assumed ?? "all";
  const chosen = (!many && options?.find((option) => option.value === value)?.label) || value;
  return `${label}: ${chosen} (${flag ? `${flag} ` : `--choose ${key}=`}…)`;
}

function differencesInWords(group: DifferenceGroup): string {
  const items = group.items.slice(0, 3).map((item) => `${item.name}: ${describeDifference(group.key, item)}`);
  return `Changes: ${describeGroup(group)} (${items.join("; ")}${group.count > items.length ? "; …" : ""})`;
}

const usedColumns = (part: PartReport) => part.columns.filter(({ heading }) => heading !== undefined);

/** Named for tables, where a heading that is not known may hold something that matters. */
function unusedColumns(part: PartReport): string[] {
  if (part.content !== "table" || !["nodes", "gateways", "sites", "soil"].includes(part.kind ?? ""))
    return [];
  const used = part.columns.flatMap(({ heading, beside = [] }) => [heading, ...beside]);
  return part.headings.filter((heading) => !used.includes(heading));
}

function usedInWords(part: PartReport): string {
  const columns = usedColumns(part).map(
    ({ key, heading, unit }) => `${key} = "${heading}"${unit ? ` (${unit})` : ""}`,
  );
  const from = part.kind && part.crs ? `, from ${part.crs}` : "";
  const area = part.areaM2 === undefined ? "" : `, ${formatArea(part.areaM2)}`;
  const unused = unusedColumns(part).map((heading) => `"${heading.slice(0, 40)}"`);
  return [
    area + from,
    ...(columns.length > 0 ? [`Columns: ${listed(columns, 30)}`] : []),
    ...(unused.length > 0 ? [`Not used: ${listed(unused, 12)}`] : []),
    ...part.questions.slice(0, MAX_LISTED).map(questionInWords),
    ...part.differences.map(differencesInWords),
  ].join("\n  ");
}

function jsonOf(part: PartReport) {
  const { file, layer = null, kind, summary, areaM2 = null, crs = null, encoding = null, notes } = part;
  const columns = usedColumns(part).map(({ key, heading, unit = null }) => [key, { heading, unit }]);
  const choices = part.questions.map(({ key, label, answer, assumed, options }) => ({
    key,
    label,
    value: answer ?? assumed ?? null,
    options: options?.map((option) => ({ value: option.value, label: option.label })) ?? null,
  }));
  return {
    file,
    layer,
    kind,
    summary,
    areaM2,
    crs,
    encoding,
    columns: Object.fromEntries(columns),
    notes,
    choices,
    changes: part.differences,
  };
}
