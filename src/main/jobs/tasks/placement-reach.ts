import type { Progress } from "../../../sim/base/errors.ts";
import { screenLinks, type ReachRequest } from "../../../sim/design/placement/reach.ts";

export function run(request: ReachRequest & { hurryAtMs: number }, progress: Progress) {
  return screenLinks(request, progress, () => Date.now() > request.hurryAtMs);
}
