import { expect, it } from "vitest";
import { createLinkEngine } from "../../../src/sim/link/engine.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { at, madeSite } from "../../support/ground.ts";

it("can be cancelled every few hundred links, however many gateways there are", () => {
  const site = madeSite({
    settings: { durationH: 1 },
    gateways: Array.from({ length: 40 }, (_, i) => ({ name: `G${i}`, ...at(10 * i, 50) })),
    scatter: [{ count: 100, ...at(0), radiusM: 200 }],
  });
  const engine = createLinkEngine(site);
  const linksBetweenReports = [0];
  const counting = Object.create(engine);
  counting.losses = (node, gateways, ...more) => {
    linksBetweenReports[linksBetweenReports.length - 1] += gateways.length;
    return engine.losses(node, gateways, ...more);
  };
  simulate(site.plan, { engine: counting, progress: () => void linksBetweenReports.push(0) });
  expect(linksBetweenReports.reduce((sum, links) => sum + links)).toBe(4000);
  expect(Math.max(...linksBetweenReports)).toBeLessThan(300);
});
