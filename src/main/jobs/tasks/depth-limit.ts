import { depthLimit } from "../../../sim/design/advice/advise.ts";
import type { Site } from "../../../sim/plan/site.ts";

export function run({ site, node }: { site: Site; node: string }) {
  return depthLimit(site, node);
}
