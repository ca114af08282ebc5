import { expect } from "vitest";
import { course, destination } from "../../src/sim/geo/geodesy.ts";
import { makeProject, openApp } from "./app.ts";

export const CENTRE = { lat: 46.78, lon: -117.08 };
export const place = (eastM, northM) => destination(destination(CENTRE, 90, eastM), 0, northM);
const corners = [
  [-200, -150],
  [200, -150],
  [200, 150],
  [-200, 150],
  [-200, -150],
];
export const FIELD = {
  name: "East",
  boundary: { type: "Polygon", coordinates: [corners.map(([x, y]) => [place(x, y).lon, place(x, y).lat])] },
};
export const FARM = {
  fields: [FIELD],
  gateways: [{ name: "Barn", ...place(0, -100) }],
  nodes: [
    { name: "A", ...place(0, 0) },
    { name: "B", ...place(60, 0) },
    { name: "C", ...place(120, 0), depthM: 5 },
  ],
};

/** Opens a plan that is centred on CENTRE, and drives its map in metres east and north of there. */
export async function openMap(plan, options = {}) {
  const viewport = { width: 1700, height: 768 };
  const app = await openApp({ project: makeProject({ plan }), viewport, ...options });
  const { page } = app;
  const surface = page.getByRole("application", { name: "Map" });
  const scale = page.getByRole("img", { name: /^Scale/ });
  async function pixel(eastM, northM) {
    const box = await surface.boundingBox();
    const barPx = (await scale.locator("span").boundingBox()).width;
    const pxPerM = barPx / parseFloat(await scale.innerText());
    return [box.x + box.width / 2 + eastM * pxPerM, box.y + box.height / 2 - northM * pxPerM];
  }
  const hover = async (at, steps = 1) => page.mouse.move(...(await pixel(...at)), { steps });
  async function click(...points) {
    for (const at of points) await page.mouse.click(...(await pixel(...at)));
  }
  async function hold(from, to) {
    await hover(from);
    await page.mouse.down();
    await hover(to, 3);
  }
  async function drag(from, to) {
    await hold(from, to);
    await page.mouse.up();
  }
  async function keys(...names) {
    for (const name of names) await page.keyboard.press(name);
  }
  const expectPlan = (read) => expect.poll(async () => read(await app.plan()), { timeout: 15_000 });
  const expectText = (locator) =>
    expect.poll(async () => (await locator.innerText()).replace(/\s+/g, " "), { timeout: 15_000 });
  const button = (name) => page.locator(".map").getByRole("button", { name, exact: true });
  const prompt = page.getByRole("group", { name: "What to do next" });
  const legend = page.getByRole("list", { name: "Nodes on the map" });
  await scale.waitFor();
  return {
    ...app,
    surface,
    scale,
    prompt,
    legend,
    pixel,
    hover,
    click,
    hold,
    drag,
    keys,
    expectPlan,
    expectText,
    button,
  };
}

/** A pixel is about a metre here. */
export const isNear = (item, eastM, northM) => course(item, place(eastM, northM)).distanceM < 4;
