import { expect, it } from "vitest";
import { solveWithHighs } from "../../../../src/main/jobs/highs.ts";
import { designNetwork } from "../../../../src/sim/design/optimiser/design.ts";
import { designTask } from "../../../../src/sim/design/optimiser/task.ts";
import { briefOf } from "../../../../src/sim/design/placement/task.ts";
import { at, madeSite } from "../../../support/ground.ts";

it("aims a flat antenna at a gateway that it really reaches, however good another looked", async () => {
  const gateways = [
    { name: "West", ...at(-400) },
    { name: "North", ...at(0, 3000) },
  ];
  const site = madeSite({ gateways, nodes: [{ name: "A", ...at(0) }] });
  const task = designTask(briefOf(site, { targetPct: 100, sites: "marked", allow: ["flat"] }));
  // Upright, then flat. Both estimates for the flat antenna are far too good.
  const table = [Float32Array.of(-20, 50), Float32Array.of(-20, 40)];
  const { nodeChanges, covered } = await designNetwork(task, table, { solver: solveWithHighs });
  expect([nodeChanges[0].bearingDeg, covered]).toEqual([270, 1]);
});
