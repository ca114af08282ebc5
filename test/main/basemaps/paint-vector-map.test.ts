import { createCanvas } from "@napi-rs/canvas";
import Pbf from "pbf";
import { expect, it } from "vitest";
import { paintVectorMap } from "../../../src/main/basemaps/paint-vector-map.ts";

/** A vector tile with a lake in its north-west quarter, by version 2.1 of the specification. */
function lakeTile() {
  const pbf = new Pbf();
  pbf.writeMessage(3, () => {
    pbf.writeStringField(1, "water");
    pbf.writeMessage(2, () => {
      pbf.writeVarintField(3, 3);
      pbf.writePackedVarint(4, [9, 0, 0, 26, 4096, 0, 0, 4096, 4095, 0, 15]);
    });
  });
  return pbf.finish();
}

it("paints a stored vector map at a closer zoom than it has", () => {
  const file = { part: (_id, key) => (key === "10/5/7" ? lakeTile() : undefined) };
  const asset = { id: "map", minZoom: 0, maxZoom: 10 };
  const pen = createCanvas(400, 400).getContext("2d");
  const placeOf = ({ x, y }) => [100 * (x - 20), 100 * (y - 28), 100, 100];
  const paint = (left) =>
    paintVectorMap(
      pen,
      file,
      asset,
      { zoom: 12, left, right: left + 3, top: 28, bottom: 31 },
      placeOf,
      "serif",
    );
  expect([paint(20), paint(40)]).toEqual([true, false]);
  const colourAt = (x, y) => [...pen.getImageData(x, y, 1, 1).data];
  expect(colourAt(195, 195)).toEqual([0xb9, 0xd6, 0xe6, 255]);
  expect([colourAt(205, 195)[3], colourAt(195, 205)[3]]).toEqual([0, 0]);
});
