// A layer's attribute form, as QML. QField shows the same form on a phone.
import { capitalised } from "../../../sim/base/words.ts";
import { RSSI_RANGE_DBM } from "../../../sim/survey/packets.ts";
import { escapeXml } from "../../base/markup.ts";
import { BASELINE, headingOf, KIND, READING_COLUMNS, type Column } from "../../formats/own-export/columns.ts";
import type { ExportLayer } from "./layers.ts";

/** The planned values that an installer needs at the spot. They head the first tab. */
const BRIEF = ["name", "depthM", "mounting", "mastM"];

// QGIS 3.22 has no BETWEEN.
const between = (key: string, min: number, max: number, unit: string) => ({
  expression: `"${key}" >= ${min} AND "${key}" <= ${max}`,
  help: `From ${min} to ${max} ${unit}`,
});
const distinctEui = (key: string, pattern: string, help: string) => ({
  expression: `regexp_match(upper("${key}"), '^(${pattern})') AND NOT aggregate(@layer, 'count', "fid", upper("${key}") = upper(attribute(@parent, '${key}')) AND "name" != attribute(@parent, 'name'))`,
  help,
});
const HEX_EUI = "([0-9A-F][ :-]?){16}$";

/** What the form refuses. An empty value always passes. */
const RULES: Record<string, { expression: string; help: string }> = {
  devEui: distinctEui(
    "devEui",
    `${HEX_EUI}|LW:D0:|URN:`,
    "16 hex digits or a scanned label, and no other node's",
  ),
  eui: distinctEui("eui", HEX_EUI, "16 hex digits, and no other gateway's"),
  trueDepthM: between("trueDepthM", 0, 5, "metres"),
  trueMastM: between("trueMastM", 0.1, 500, "metres"),
  rssi: between("rssi", ...RSSI_RANGE_DBM, "dBm"),
  snr: between("snr", -40, 40, "dB"),
};

/** `gateways` are the names that a test reading may be of. */
export function qgisForm({ columns }: ExportLayer, gateways: readonly string[]): string {
  const preview = '<previewExpression>"name"</previewExpression>';
  if (!columns.some(({ onSite }) => onSite))
    return `<fieldConfiguration>${widget(BASELINE, [])}</fieldConfiguration>${preview}`;

  const shown = columns.filter((column) => column !== BASELINE && column !== KIND);
  const reading = shown.filter((column) => READING_COLUMNS.includes(column));
  const brief = shown.filter(({ key }) => BRIEF.includes(key));
  const tabs = {
    "On site": [...brief, ...shown.filter((column) => column.onSite && !reading.includes(column))],
    "Test reading": reading,
    Planned: shown.filter((column) => !column.onSite && !brief.includes(column)),
  };
  const each = (tag: string, entry: (column: Column) => string, among: readonly Column[] = columns) =>
    `<${tag}>${among.map(entry).join("")}</${tag}>`;
  const ruled = columns.filter(({ key }) => key in RULES);
  return [
    each("fieldConfiguration", (column) =>
      widget(column, column.key === "testGateway" ? gateways : column.choices),
    ),
    each(
      "aliases",
      (column) => `<alias field="${column.key}" name="${escapeXml(headingOf(column, "metric"))}"/>`,
    ),
    each("editable", ({ key, onSite }) => `<field name="${key}" editable="${onSite ? 1 : 0}"/>`),
    each("constraints", ({ key }) => `<constraint field="${key}" constraints="4" exp_strength="1"/>`, ruled),
    each(
      "constraintExpressions",
      ({ key }) =>
        `<constraint field="${key}" exp="${escapeXml(`coalesce(length(to_string("${key}")), 0) = 0 OR (${RULES[key].expression})`)}" desc="${escapeXml(RULES[key].help)}"/>`,
      ruled,
    ),
    "<editorlayout>tablayout</editorlayout><attributeEditorForm>",
    ...Object.entries(tabs)
      .filter(([, own]) => own.length > 0)
      .map(([name, own]) => {
        const fields = own.map(({ key }) => `<attributeEditorField name="${key}" showLabel="1"/>`);
        return `<attributeEditorContainer name="${name}" groupBox="0" columnCount="1" showLabel="1">${fields.join("")}</attributeEditorContainer>`;
      }),
    "</attributeEditorForm>",
    preview,
  ].join("");
}

function widget(column: Column, choices: readonly string[] = []): string {
  const option = (name: string, value: string) =>
    `<Option type="QString" name="${escapeXml(name)}" value="${escapeXml(value)}"/>`;
  const label = (value: string) => (column.choices ? capitalised(value) : value);
  // QGIS's own mark for an empty value in a list.
  const empty = column.key === "state" ? [] : [option("", "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}")];
  const entries = [...empty, ...choices.map((value) => option(label(value), value))];
  const [type, options] =
    column === BASELINE
      ? ["Hidden", ""]
      : choices.length > 0
        ? [
            "ValueMap",
            `<Option type="List" name="map">${entries.map((entry) => `<Option type="Map">${entry}</Option>`).join("")}</Option>`,
          ]
        : column.type === "boolean"
          ? ["CheckBox", ""]
          : ["TextEdit", `<Option type="bool" name="IsMultiline" value="${column.key === "note"}"/>`];
  return `<field name="${column.key}"><editWidget type="${type}"><config><Option type="Map">${options}</Option></config></editWidget></field>`;
}
