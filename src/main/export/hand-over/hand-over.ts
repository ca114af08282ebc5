import { extname } from "node:path";
import { z } from "zod";
import { InputError } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { mustBe, oneOf } from "../../../sim/plan/schema/values.ts";
import type { InputFile } from "../../formats/reader.ts";
import { chirpStackFiles } from "./chirpstack.ts";
import { radiosOf } from "./radios.ts";
import { thingsStackFiles } from "./things-stack.ts";

export const SERVERS = ["tts", "chirpstack"] as const;

const uuid = z.guid(mustBe("a UUID, as ChirpStack shows it")).optional();

export const handOverSchema = z.object({
  server: oneOf(SERVERS),
  frequencyPlan: z
    .string()
    .regex(/^\w{2,64}$/, mustBe("an id such as EU_863_870_TTN"))
    .optional(),
  tenantId: uuid,
  applicationId: uuid,
  profileId: uuid,
});

/** The files that register a plan's radios with a network server. The keys go into them and nowhere else. */
export async function handOver(
  plan: Plan,
  fileName: string,
  options: z.output<typeof handOverSchema>,
  keysFile?: InputFile,
) {
  const isThingsStack = options.server === "tts";
  const format = extname(fileName).slice(1).toLowerCase();
  if (format !== "json" && !(isThingsStack && format === "csv"))
    throw new InputError(
      `For ${isThingsStack ? "The Things Stack" : "ChirpStack"} the file's name must end in .json${isThingsStack ? " or .csv" : ""}.`,
    );

  const warnings: string[] = [];
  const keys = keysFile ? await (await import("./keys.ts")).readKeys(keysFile) : new Map();
  // ChirpStack takes a device first and its key later, so devices can be handed over before there are any keys.
  const needed = isThingsStack ? (["appKey", "joinEui"] as const) : keysFile ? (["appKey"] as const) : [];
  const radios = radiosOf(plan, keys, [...needed], (message) => void warnings.push(message));
  const { devices, gateways } = radios;
  if (devices.length + gateways.length === 0)
    throw new InputError(
      `There is nothing to hand over. ${warnings.join(" ") || "The plan has no nodes or gateways."}`,
    );
  if (!keysFile && devices.length > 0)
    warnings.push("No device has its key, and none can join without it. Give the supplier's sheet (--keys).");

  const files = isThingsStack
    ? await thingsStackFiles(radios, fileName, format, options.frequencyPlan)
    : chirpStackFiles(radios, fileName, options);
  const secret =
    keysFile && devices.length > 0 ? " The file holds their keys: delete it once it is used." : "";
  return {
    files,
    warnings,
    summary: `${counted(devices.length, "device")} and ${counted(gateways.length, "gateway")}.${secret}`,
  };
}
