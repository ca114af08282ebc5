import type { Plan } from "../../../sim/plan/plan.ts";
import { paperClaims } from "../../../sim/studies/paper-claims.ts";

export function run({ plan }: { plan: Plan }) {
  return paperClaims(plan);
}
