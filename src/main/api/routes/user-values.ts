import { z } from "zod";
import { readUserJson, writeUserJson } from "../../project/user-values.ts";
import { route } from "../route.ts";

const key = z.string();

export const routes = {
  userValue: route(z.object({ key }), (input, { host }) => readUserJson(host.configDir, input.key)),

  /** Stores `value` only if `before` is still what is stored, and tells whether it was. */
  setUserValue: route(z.object({ key, value: z.unknown(), before: z.unknown() }), (input, { host }) => {
    const unchanged =
      JSON.stringify(readUserJson(host.configDir, input.key)) === JSON.stringify(input.before ?? null);
    if (unchanged) writeUserJson(host.configDir, input.key, input.value ?? null);
    return unchanged;
  }),
};
