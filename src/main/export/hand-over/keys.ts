// The supplier's sheet of device keys. No message here may repeat a cell, since any cell may hold a key.
import { InputError } from "../../../sim/base/errors.ts";
import { parseDeviceLabel } from "../../../sim/survey/label.ts";
import { scratchFolder } from "../../base/files.ts";
import { about, readFiles } from "../../formats/read-file.ts";
import type { Dataset, InputFile } from "../../formats/reader.ts";

export interface DeviceKeys {
  joinEui: string | null;
  appKey: string | null;
}

const MAX_TITLE_ROWS = 30;
/** Tried on a heading's letters and digits, without what it has in brackets. The first pattern that fits wins. */
const HEADINGS = {
  devEui: [
    /^(?:lora(?:wan)?)?(?:end)?dev(?:ice)?eui(?:64|hex|msb)?$/,
    /^eui(?:64)?$/,
    /^(?:qr(?:code)?|label)$/,
  ],
  joinEui: [/^(?:lora(?:wan)?|otaa)?(?:(?:join|app(?:lication)?)(?:eui)?){1,2}(?<=eui)(?:hex|msb)?$/],
  appKey: [/^(?:lora(?:wan)?|otaa)?app(?:lication)?key(?:hex|msb)?$/],
};

type Row = Dataset<"table">["rows"][number];
type Header = Record<keyof typeof HEADINGS, number>;

/** By DevEUI. */
export async function readKeys(file: InputFile): Promise<Map<string, DeviceKeys>> {
  using scratch = scratchFolder();
  const read = await readFiles([file], { scratchDir: scratch.path, siteBounds: null, progress: () => {} });
  const tables = read.flatMap(({ datasets }) => datasets).filter((dataset) => dataset.type === "table");
  return about(file.name, () => {
    const keys = new Map<string, DeviceKeys>();
    const headed = tables.filter(({ rows, layer }) => {
      const headers = rows.slice(0, MAX_TITLE_ROWS).map(headerOf);
      const at = headers.findIndex(({ devEui, appKey }) => devEui >= 0 && appKey >= 0);
      if (at < 0) return false;
      if (Object.values(headers[at]).some((index) => /lsb/i.test(String(rows[at][index]))))
        throw new InputError("A column has its bytes in reverse order (LSB). Ask for the usual order (MSB).");
      for (let index = at + 1; index < rows.length; index++)
        addRow(keys, rows[index], headers[at], `${layer ? `Sheet ${layer}, row` : "Row"} ${index + 1}`);
      return true;
    });
    if (headed.length === 0)
      throw new InputError("It must be a table with columns headed DevEUI and AppKey, and usually JoinEUI.");
    return keys;
  });
}

function headerOf(row: Row): Header {
  const words = row.map((cell) =>
    String(cell ?? "")
      .slice(0, 100)
      .toLowerCase()
      .replace(/[([].*?[)\]]|[^a-z\d]/g, ""),
  );
  const find = (patterns: RegExp[]) =>
    patterns.map((pattern) => words.findIndex((word) => pattern.test(word))).find((index) => index >= 0) ??
    -1;
  return { devEui: find(HEADINGS.devEui), joinEui: find(HEADINGS.joinEui), appKey: find(HEADINGS.appKey) };
}

function addRow(keys: Map<string, DeviceKeys>, row: Row, header: Header, where: string): void {
  const hex = (index: number, name: string, digits: number) => {
    const cell = row[index] ?? "";
    // A spreadsheet makes a number of sixteen zeros, and loses the digits of any other such EUI.
    if (cell === 0 || cell === "0") return "0".repeat(digits);
    const text = String(cell)
      .replace(/0x|^eui-|[\s:,{}'-]/gi, "")
      .toUpperCase();
    if (text === "") return null;
    if (typeof cell === "string" && text.length === digits && /^[\dA-F]+$/.test(text)) return text;
    const hint =
      typeof cell === "number" || /^[\d.]+E\+\d+$/.test(text)
        ? " A spreadsheet has made a number of it: format the column as text."
        : "";
    throw new InputError(`${where}: the ${name} must be ${digits} hex digits.${hint}`);
  };
  const first = String(row[header.devEui] ?? "").trim();
  // Such as a footer, or a device that has no key yet.
  if (first === "" || String(row[header.appKey] ?? "").trim() === "") return;
  const label = /^(?:LW|URN):/i.test(first) ? parseDeviceLabel(first) : null;
  const devEui = label?.devEui ?? hex(header.devEui, "DevEUI", 16)!;
  const appKey = hex(header.appKey, "AppKey", 32);
  const found = {
    joinEui: hex(header.joinEui, "JoinEUI", 16) ?? label?.joinEui ?? null,
    appKey: appKey && /[^0]/.test(appKey) ? appKey : null,
  };
  const earlier = keys.get(devEui);
  if (earlier && (earlier.appKey !== found.appKey || earlier.joinEui !== found.joinEui))
    throw new InputError(`${where}: its DevEUI is on an earlier row too, with other keys.`);
  keys.set(devEui, found);
}
