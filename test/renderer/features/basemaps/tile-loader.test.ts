import { setImmediate as settle } from "node:timers/promises";
import { expect, it } from "vitest";
import { tileKey, TileLoader } from "../../../../src/renderer/features/basemaps/tile-loader.ts";

const row = (left, right) => ({ zoom: 10, left, right, top: 0, bottom: 0 });

it("sends two requests at a time, and none for tiles that were panned away", async () => {
  const [asked, open] = [[], []];
  const load = (tile) =>
    new Promise((resolve) => {
      asked.push(tile.x);
      open.push(() => resolve(tileKey(tile)));
    });
  const answerAll = async () => {
    for (const answer of open.splice(0)) answer();
    await settle();
  };
  const loader = new TileLoader(() => {});
  loader.show(row(0, 9), load);
  await answerAll();
  for (let left = 20; left <= 100; left += 20) loader.show(row(left, left + 1), load);
  expect(asked).toEqual([4, 5, 3, 6]);

  await answerAll();
  expect(loader.contents, "the last view stays meanwhile").toEqual(["10/4/0", "10/5/0"]);
  await answerAll();
  expect(asked).toEqual([4, 5, 3, 6, 100, 101]);
  expect(loader.contents).toEqual(["10/100/0", "10/101/0"]);
});
