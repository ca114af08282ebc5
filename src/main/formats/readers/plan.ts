import { InputError, messageOf } from "../../../sim/base/errors.ts";
import { checkNesting } from "../limits.ts";
import type { Reader } from "../reader.ts";
import { headText, readText } from "../text.ts";

export const reader: Reader = {
  formatName: "Loamlink plans (.json)",

  recognises(fileName, head) {
    const text = headText(head).trimStart();
    const isJson = /\.json$/i.test(fileName);
    if (!(isJson || text.startsWith("{")) || /"type"\s*:\s*"Feature(?:Collection)?"/.test(text)) return 0;
    if (/"format"\s*:\s*\d/.test(text)) return 3;
    return isJson && /"(?:nodes|fields|soils|settings)"\s*:/.test(text) ? 1 : 0;
  },

  async read(file, context) {
    const { text, encoding, notes } = await readText(file, context.encoding);
    checkNesting(nestingOf(text));
    try {
      return [{ type: "plan", json: JSON.parse(text), encoding, notes }];
    } catch (error) {
      throw new InputError(
        `It is not valid JSON (${messageOf(error).replace(/\s+/g, " ")}). If it was cut off, download or export it again.`,
      );
    }
  },
};

function nestingOf(json: string): number {
  let [depth, deepest, inText] = [0, 0, false];
  for (let at = 0; at < json.length; at++) {
    const letter = json[at];
    if (letter === '"') inText = !inText;
    else if (inText) at += letter === "\\" ? 1 : 0;
    else if (letter === "[" || letter === "{") deepest = Math.max(deepest, ++depth);
    else if (letter === "]" || letter === "}") depth--;
  }
  return deepest;
}
