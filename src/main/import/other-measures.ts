import type { OtherMeasure } from "./importer.ts";

// What a heading can say that makes its numbers something else than the column's name suggests.

/** A mark that is no part of a longer word. */
const mark = (source: string) => new RegExp(`(?<!\\p{L})(?:${source})(?!\\p{L})`, "iu");
/** A unit with no number before it: "water content at 33 kPa" and "VWC 100 mm" only say where it was read. */
const bareUnit = (source: string) => mark(`(?<!\\d ?)(?:${source})`);

export const NOT_VOLUMETRIC: OtherMeasure[] = [
  {
    heading: mark(
      String.raw`k?g ?[/ ] ?(?:100 ?|k)?g|w ?/ ?w|wt|weight|poids|peso|gew|(?:mass|gewichts|gravim|pond[eé]ral)\p{L}*`,
    ),
    fault: "is water by weight, not by volume. Multiply it by the bulk density in g/cm³",
  },
  {
    heading: bareUnit("[hkm]pa|c?bars?|cb|centibars?|pf"),
    fault: "is a suction, not a water content. Convert it to percent by volume",
  },
  {
    heading: bareUnit(
      String.raw`(?:in|inch|inches) ?(?:/|per) ?(?:ft|foot)|(?<!mm ?/ ?)mm(?![3³]| ?/ ?mm)|(?<=[(\[])(?:cm|in|inches)(?=[)\]])`,
    ),
    fault: "is a depth of water, not a share of the soil's volume. Divide it by the layer's thickness",
  },
  {
    heading: mark(String.raw`mv|(?:milli)?volts?|[km]?hz|k?ohms?|adc|(?<=[(\[])v(?=[)\]])`),
    fault: "is a probe's raw output, not a water content. Convert it with the probe's calibration",
  },
  {
    heading: /% ?(?:of )?(?:n?f[ck]|(?:field )?capacity|paw|available|saturation)(?!\p{L})/iu,
    fault: "is a share of what the soil can hold, not of its volume. Convert it to percent by volume",
  },
];

export const NOT_BULK_EC: OtherMeasure[] = [
  {
    heading: mark(String.raw`1 ?: ?\d|extract|paste|pore|pore ?water`),
    fault: "is the conductivity of water from the soil, not of the soil in place. Give the bulk conductivity",
  },
];

export const NOT_DBM: OtherMeasure[] = [
  { heading: mark("m?w|(?:milli)?watts?|dbw"), fault: "is not in dBm. Convert it: 25 mW is 14 dBm" },
];

export const NOT_DBI: OtherMeasure[] = [
  { heading: mark("dbd"), fault: "is in dBd, not dBi. Add 2.15 to it" },
];

export const NOT_WHOLE_LOSS: OtherMeasure[] = [
  {
    heading: /db ?(?:\/|per)/i,
    fault: "is a loss per length, not that of the whole cable. Multiply it by the cable's length",
  },
];

export const NOT_ABOVE_GROUND: OtherMeasure[] = [
  {
    heading: mark(String.raw`a\.?s\.?l|a?msl|sea ?level|nh?n|ü\.? ?m|m?snm|s\.?l\.?m|ngf|nap|ahd|aod`),
    fault: "is a height above the sea, not above the ground. Subtract the ground's elevation",
  },
];
