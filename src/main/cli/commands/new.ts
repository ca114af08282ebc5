import type { Command } from "commander";
import { InputError } from "../../../sim/base/errors.ts";
import type { RegionName } from "../../../sim/plan/plan.ts";
import { REGION_NAMES } from "../../../sim/plan/schema/settings.ts";
import { createProject } from "../../project/create.ts";
import { withOverrides } from "../../project/plan-source.ts";
import { PROJECT_EXTENSION } from "../../project/project-file.ts";
import { setOption, wordIn } from "../options.ts";
import { print } from "../output.ts";

export function define(command: Command): void {
  command
    .description("make a project")
    .argument("<project>", `the file to make, such as farm${PROJECT_EXTENSION}`)
    .option("--region <region>", `${REGION_NAMES.join(", ")} (default: US915)`, wordIn(REGION_NAMES))
    .option("--example", "start from the example farm")
    .addOption(setOption())
    .action(async (path: string, options: { region?: RegionName; example?: boolean; set: string[] }) => {
      if (/\.json$/i.test(path))
        throw new InputError(
          `A project's name ends in ${PROJECT_EXTENSION}. "loamlink export" writes it as JSON.`,
        );
      using file = await createProject(path, options, (plan) => withOverrides(plan, options.set));
      print(`Made ${path} for ${file.project.scenarios[0].plan.settings.region}.`);
    });
}
