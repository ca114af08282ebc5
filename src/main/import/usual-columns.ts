import type { ColumnSpec } from "./importer.ts";
import { NOT_ABOVE_GROUND, NOT_DBI, NOT_DBM } from "./other-measures.ts";

/** Headings from a comma-separated list. */
export const named = (list: string) => list.split(", ");

const NAMES =
  "name, nom, nombre, nome, naam, navn, namn, nazwa, název, nimi, название, имя, 名前, 名称, bezeichnung";
const NUMBERS = "id, ident, identifier, code, number, no, nr, num, numero, nummer, objectid, fid";
const withNameOrNumber = (things: string) =>
  named(things).flatMap((thing) =>
    ["name", "id", "", "no", "number", "nr"].map((word) => `${thing} ${word}`),
  );

export const pointName: ColumnSpec = {
  key: "name",
  label: "Name",
  names: [
    ...named(`${NAMES}, label, title`),
    ...withNameOrNumber("node, sensor, station, gateway, probe, point, waypoint"),
    ...named(`device name, device id, ${NUMBERS}, punkt, punto, ponto, capteur, messstelle`),
    ...withNameOrNumber("site, sample, plot, location"),
  ],
};

export const areaName: ColumnSpec = {
  key: "name",
  label: "Name",
  names: [
    ...named(`${NAMES}, label, title`),
    ...withNameOrNumber(
      "field, paddock, parcel, plot, block, schlag, feld, parcelle, parcela, perceel, mark",
    ),
    ...named(`talhão, lote, clu number, zone, ${NUMBERS}`),
  ],
};

export const depth: ColumnSpec = {
  key: "depth",
  label: "Depth",
  names: named(
    "depth, burial depth, sensor depth, node depth, install depth, installation depth, buried depth, depth below ground, depth below surface, tiefe, einbautiefe, profondeur, profundidad, profundidade, profondità, diepte, dybde, djup, głębokość, hloubka, syvyys, mélység, derinlik, глубина, 深さ, 深度, 埋深",
  ),
  pattern: /^depth of\b|^(?:probe|planned|placement|target|actual|installed) depth\b/,
  quantity: "length",
  unstated: { units: ["m", "cm", "in", "mm"], largest: [0.04, 5] },
  downward: true,
};

export const mast: ColumnSpec = {
  key: "mast",
  label: "Mast height",
  names: named(
    "mast, mast height, pole height, tower height, masthöhe, hauteur mât, antenna height, antennenhöhe, height agl, agl, height, höhe, hauteur, altura, altezza, hoogte",
  ),
  quantity: "length",
  unstated: { units: ["m", "ft"], largest: [3.7, 60] },
  otherMeasures: NOT_ABOVE_GROUND,
};

export const txPower: ColumnSpec = {
  key: "tx",
  label: "Transmit power (dBm)",
  names: named("tx, tx power, transmit power"),
  usual: [-10, 36],
  otherMeasures: NOT_DBM,
};

export const gain: ColumnSpec = {
  key: "gain",
  label: "Antenna gain (dBi)",
  names: named("gain, antenna gain"),
  otherMeasures: NOT_DBI,
};

export const soilName: ColumnSpec = {
  key: "soil",
  label: "Soil",
  names: named("soil, soil name, soil type, soil series, series, muname, compname, boden, sol, suelo"),
};
