import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { describeUncalibrated } from "../../../sim/display/status.ts";
import type { Project } from "../../../sim/plan/project.ts";
import { isOutdated } from "../../../sim/survey/calibration/apply.ts";
import type { CommandContext, StageFact } from "../../feature.ts";

export const hasTerrain = ({ assets }: Project) => assets.some(({ kind }) => kind === "terrain");

export function installFacts({ plan, project, evaluation }: CommandContext): StageFact[] {
  const { nodes, gateways, calibration, settings } = plan;
  const tested = evaluation?.result?.nodes.filter((node) => node.tested) ?? [];
  const silent = tested.filter((node) => node.tested === "notHeard").length;
  const pilot = nodes.filter(({ survey }) => survey?.pilot).length;
  const withEui = nodes.filter(({ devEui }) => devEui).length;
  const uncertainty = `±${formatNumber(settings.siteDb, 1)} dB`;
  const installed = (items: { survey: { state: string } | null }[], noun: string) => {
    const count = items.filter(({ survey }) => survey?.state === "installed").length;
    return count > 0 && { text: `${formatNumber(count)} of ${counted(items.length, noun)} installed` };
  };
  return [
    installed(gateways, "gateway"),
    installed(nodes, "node"),
    pilot > 0 && { text: `A pilot of ${counted(pilot, "node")}` },
    tested.length > 0 && {
      text: `${counted(tested.length, "node")} tested${silent ? `, ${silent} not heard` : ""}`,
    },
    withEui > 0 && { text: `${formatNumber(withEui)} of ${counted(nodes.length, "DevEUI")}` },
    !calibration
      ? { text: describeUncalibrated(settings), assumed: true }
      : isOutdated(plan, hasTerrain(project))
        ? { text: "Calibrated to an older terrain model", assumed: true }
        : { text: `Calibrated from ${counted(calibration.links, "link")}, to ${uncertainty}` },
  ].filter((fact) => fact !== false);
}
