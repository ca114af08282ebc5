import { formatNumber, type UnitSystem } from "../base/units.ts";
import { keyLabel } from "./keys.ts";

/** Rewrites a sweep's refusal with the form's labels and units, in place of the plan's keys. */
export function inFormWords(message: string, keys: readonly string[], units: UnitSystem): string {
  const badValue = /Cannot set ([^:]+): \S.*?\.(\w+) (must be .*)$/.exec(message);
  const faulty = keys.find((key) => key.endsWith(`.${badValue?.[2]}`));
  const inUnits = (key: string, digits: string) =>
    formatNumber(Number(digits) / keyLabel(key, units).scale, 2);
  if (badValue && faulty) {
    const { label, unit, scale } = keyLabel(faulty, units);
    const rule =
      scale === 1
        ? badValue[3]
        : badValue[3]
            .replace(/(?<= )-?\d+(?:\.\d+)?(?:e-?\d+)?(?=[ .])/g, (digits) => inUnits(faulty, digits))
            .replace(/ m\b/, ` ${unit}`);
    return `${label} ${rule}`;
  }
  return message.replace(/([\w.]+)=([^,:]+)/g, (whole, key: string, value: string) => {
    if (!keys.includes(key)) return whole;
    const { label, unit } = keyLabel(key, units);
    return `${label.toLowerCase()} ${Number.isFinite(Number(value)) ? `${inUnits(key, value)} ${unit}`.trim() : value}`;
  });
}
