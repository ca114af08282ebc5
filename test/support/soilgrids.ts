import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** SoilGrids' REST answer for a place. `stored` maps a property to its stored means, from 0–5 cm down. */
export function soilGridsAnswer({ lat, lon }, stored) {
  const depthsCm = [0, 5, 15, 30, 60, 100, 200];
  const layers = Object.entries(stored).map(([name, means]) => ({
    name,
    unit_measure: { d_factor: name === "bdod" ? 100 : 10 },
    depths: means.map((mean, at) => ({
      range: { top_depth: depthsCm[at], bottom_depth: depthsCm[at + 1] },
      values: { mean },
    })),
  }));
  return { type: "Feature", geometry: { type: "Point", coordinates: [lon, lat] }, properties: { layers } };
}

/** Stands in for SoilGrids on loopback. `answer` may return `{ status, headers, body }` in place of a clay loam. */
export async function startSoilServer() {
  const server = createServer((request, response) => {
    const query = new URL(request.url, state.address).searchParams;
    const place = { lat: Number(query.get("lat")), lon: Number(query.get("lon")) };
    state.requests.push({ query, atMs: Date.now() });
    const { status = 200, headers = {}, body } = state.answer(place) ?? {};
    response
      .writeHead(status, headers)
      .end(body ?? JSON.stringify(soilGridsAnswer(place, { clay: [350], sand: [300] })));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const state = {
    address: `http://127.0.0.1:${server.address().port}/query`,
    requests: [],
    answer: (_place) => undefined,
  };
  onTestFinished(() => void server.close().closeAllConnections());
  return state;
}
