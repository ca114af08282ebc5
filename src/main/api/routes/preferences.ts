import { z } from "zod";
import { VERSION } from "../../base/package.ts";
import { route } from "../route.ts";

export const routes = {
  about: route(z.object({}), (_input, { host, preferences }) => ({
    version: VERSION,
    host: host.kind,
    preferences: preferences.get(),
  })),
  setPreferences: route(z.record(z.string(), z.unknown()), (values, { preferences }) =>
    preferences.set({ ...preferences.get(), ...values }),
  ),
};
