import { InputError } from "../../../sim/base/errors.ts";
import { decimal } from "../features/source.ts";
import type { InputFile } from "../reader.ts";
import { readText } from "../text.ts";
import type { Horizon, MapUnit } from "./survey.ts";

/** The tables have no header. These are their widths and the columns' positions, from 1, in SSURGO 2.3.3. */
const TABLES = {
  mapunit: { width: 24, columns: { symbol: 1, name: 2, unit: 24 } },
  comp: { width: 109, columns: { sharePct: 2, name: 4, unit: 108, component: 109 } },
  // The representative values. The density is at 1/3 bar, as in the field, not oven dry. Its `ec_r` is left
  // unread: that is a saturated paste's conductivity, several times the bulk soil's.
  chorizon: {
    width: 171,
    columns: {
      name: 1,
      topCm: 7,
      bottomCm: 10,
      sandPct: 34,
      siltPct: 52,
      clayPct: 61,
      bulkDensity: 73,
      capacityPct: 92,
      wiltingPct: 95,
      saturationPct: 98,
      component: 170,
    },
  },
} as const;

export type TableName = keyof typeof TABLES;
export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

async function readTable<Name extends TableName>(name: Name, file: InputFile) {
  const { default: Papa } = await import("papaparse");
  const { width, columns } = TABLES[name];
  const { text } = await readText(file);
  const { data } = Papa.parse<string[]>(text.replace(/\r\n?/g, "\n"), {
    delimiter: "|",
    newline: "\n",
    skipEmptyLines: "greedy",
  });
  return data.map((cells, index) => {
    if (cells.length !== width)
      throw new InputError(
        `Row ${index + 1} of its table ${name}.txt has ${cells.length} columns, where SSURGO has ${width}. Download the survey again, and import it unchanged.`,
      );
    const entries = Object.entries(columns).map(([key, position]) => [key, cells[position - 1].trim()]);
    return Object.fromEntries(entries) as Record<keyof (typeof TABLES)[Name]["columns"], string>;
  });
}

/** Gives the map unit of a key, with the horizons of its dominant component. `area` is such as "AR017". */
export async function readMapUnits(files: Record<TableName, InputFile>) {
  const units = new Map((await readTable("mapunit", files.mapunit)).map((row) => [row.unit, row]));
  const components = Map.groupBy(await readTable("comp", files.comp), ({ unit }) => unit);
  const horizons = Map.groupBy(await readTable("chorizon", files.chorizon), ({ component }) => component);

  const horizonsOf = (component: string) =>
    (horizons.get(component) ?? []).map((row) => {
      const values = Object.entries(row).map(([key, text]) => [key, decimal(text)] as const);
      return { ...Object.fromEntries(values.filter(([, value]) => value >= 0)), name: row.name } as Horizon;
    });
  const mostClayPct = (component: string) =>
    Math.max(-1, ...horizonsOf(component).map(({ clayPct = 0 }) => clayPct));

  return (key: string, area: string): MapUnit | undefined => {
    const unit = units.get(key);
    if (!unit) return undefined;
    // Of equal shares the heavier soil counts, since it loses more signal.
    const dominant = (components.get(key) ?? [])
      .toSorted(
        (a, b) =>
          Number(b.sharePct) - Number(a.sharePct) ||
          mostClayPct(b.component) - mostClayPct(a.component) ||
          Number(a.component) - Number(b.component),
      )
      .at(0);
    return {
      name: `${unit.name.split(",")[0].slice(0, 120)} (${`${area} ${unit.symbol}`.trim().slice(0, 30)})`,
      source: `Soil Survey Geographic Database (SSURGO)${area && `, survey area ${area.slice(0, 30)}`}. USDA Natural Resources Conservation Service`,
      horizons: dominant ? horizonsOf(dominant.component) : [],
      sharePct: Number(dominant?.sharePct) || undefined,
    };
  };
}
