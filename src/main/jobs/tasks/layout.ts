import type { Progress } from "../../../sim/base/errors.ts";
import { layOut } from "../../../sim/design/sensors/lay-out.ts";
import type { LayoutOptionsInput } from "../../../sim/design/sensors/options.ts";
import type { Site } from "../../../sim/plan/site.ts";

export function run({ site, options }: { site: Site; options: LayoutOptionsInput }, progress: Progress) {
  return layOut(site, options, progress);
}
