import { Option } from "commander";
import { MAX_UPLINKS } from "../../sim/checks/setup.ts";
import { numberIn } from "./options.ts";

/** A smaller simulation is over before workers would have started. */
export const UPLINKS_WORTH_THREADS = 2e6;

export function maxUplinksOption(description: string): Option {
  return new Option("--max-uplinks <n>", description).argParser(numberIn(1, 1e15)).default(MAX_UPLINKS);
}
