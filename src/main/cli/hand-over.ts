// `export --for`: the files that register a plan with a network server.
import { Option, type Command } from "commander";
import { chmodSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { InputError } from "../../sim/base/errors.ts";
import type { Plan } from "../../sim/plan/plan.ts";
import { validate } from "../../sim/plan/validate.ts";
import { writeOutput } from "../base/files.ts";
import { handOver, handOverSchema, SERVERS } from "../export/hand-over/hand-over.ts";
import { wordIn } from "./options.ts";
import { print, warn } from "./output.ts";

export interface HandOverFlags {
  for?: (typeof SERVERS)[number];
  keys?: string;
  frequencyPlan?: string;
  tenantId?: string;
  applicationId?: string;
  profileId?: string;
}

export function takesHandOver(command: Command): Command {
  return command
    .addOption(
      new Option("--for <server>", "write a network server's import: tts or chirpstack")
        .argParser(wordIn(SERVERS))
        .conflicts("document"),
    )
    .option("--keys <file>", "with --for: the supplier's sheet of DevEUI, JoinEUI and AppKey; never stored")
    .option("--frequency-plan <id>", "for tts: in place of the one that follows from the plan")
    .option("--tenant-id <uuid>", "for chirpstack: the tenant")
    .option("--application-id <uuid>", "for chirpstack: the application")
    .option("--profile-id <uuid>", "for chirpstack: a device profile that exists, in place of new ones");
}

/** Writes the hand-over if the flags ask for one, and says whether they did. */
export async function writeHandOver(
  plan: Plan,
  output: string,
  { for: server, keys, ...flags }: HandOverFlags,
): Promise<boolean> {
  const { frequencyPlan, tenantId, applicationId, profileId } = flags;
  if (server !== "tts" && frequencyPlan) throw new InputError("--frequency-plan needs --for tts.");
  if (server !== "chirpstack" && (tenantId ?? applicationId ?? profileId))
    throw new InputError("--tenant-id, --application-id and --profile-id need --for chirpstack.");
  if (!server && keys) throw new InputError("--keys needs --for tts or --for chirpstack.");
  if (!server) return false;
  if (keys && resolve(keys) === resolve(output))
    throw new InputError("That would overwrite the sheet of keys. Choose another name.");

  const options = validate(
    handOverSchema,
    { server, frequencyPlan, tenantId, applicationId, profileId },
    "The hand-over",
  );
  const keysFile = keys ? { name: basename(keys), path: resolve(keys) } : undefined;
  const { files, warnings, summary } = await handOver(plan, basename(output), options, keysFile);
  writeOutput(dirname(output), files);
  if (keys) chmodSync(output, 0o600);
  for (const warning of warnings) warn(warning);
  print(`Wrote ${[output, ...files.slice(1).map(({ name }) => name)].join(" and ")}: ${summary}`);
  return true;
}
