import { globSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** A room may import only from itself and from those before it, so there can be no ring. */
const ROOMS = {
  sim: "base geo plan soil lorawan link network survey checks results coverage design season compare studies display",
  main: "base formats project basemaps import charts report export jobs studies api desktop browser cli index.ts",
  renderer: "ui state feature.ts map panels features App.tsx main.tsx",
};

const roomOf = (path) => path.split("/").slice(1, 3);

function importsOf(path) {
  const found = readFileSync(path, "utf8").matchAll(/(?:from|import) ?\(?"(\.[^"]+)"/g);
  return [...found].map(([, target]) => posix.join(posix.dirname(path), target));
}

test.each(Object.entries(ROOMS))("each folder of src/%s imports only from those before it", (top, list) => {
  const order = list.split(" ");
  const files = globSync(`src/${top}/**/*.{ts,tsx}`).map((path) => path.replaceAll("\\", "/"));
  expect(new Set(files.map((path) => roomOf(path)[1]))).toEqual(new Set(order));
  const upward = files.flatMap((path) =>
    importsOf(path)
      .filter((target) => roomOf(target)[0] === top)
      .filter((target) => order.indexOf(roomOf(target)[1]) > order.indexOf(roomOf(path)[1]))
      .map((target) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});
