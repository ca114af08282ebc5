import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loamlink, loamlinkJson, loamlinkOk } from "../../support/cli.ts";
import { scratchDir } from "../../support/scratch.ts";

describe("loamlink import", () => {
  it("says what it took a file for, and leaves the project alone when any file is refused", () => {
    const cwd = scratchDir();
    writeFileSync(join(cwd, "barn.csv"), "name,lat,lon,Cable Loss D B,Pole\nBarn,46.78,-117.08,2,wood\n");
    writeFileSync(join(cwd, "probes.csv"), "name,lat,lon,down\nA,46.781,-117.08,30\nB,95,-117.08,30\n");
    loamlinkOk(["new", "farm.loamlink"], { cwd });
    const before = readFileSync(join(cwd, "farm.loamlink"));

    expect(loamlink(["import", "farm.loamlink", "barn.csv", "probes.csv"], { cwd })).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/^loamlink: probes.csv: Row 3: The latitude must be .* not 95\..*\n$/),
    });
    const flags = ["--column", "depth=down", "--unit", "depth=cm", "--skip-bad-rows", "--dry-run"];
    expect(loamlinkJson(["import", "farm.loamlink", "probes.csv", ...flags], { cwd }).parts).toMatchObject([
      {
        kind: "nodes",
        summary: "1 node",
        columns: { depth: { heading: "down", unit: "cm" } },
        notes: [{ where: "row 3" }],
      },
    ]);
    expect(readFileSync(join(cwd, "farm.loamlink")).equals(before)).toBe(true);

    expect(loamlink(["import", "farm.loamlink", "barn.csv", "--as", "gateways"], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(
        /^barn.csv: 1 gateway.*cableLoss = "Cable Loss D B"\n  Not used: "Pole"\n$/s,
      ),
      stderr: expect.stringContaining("No mast height given; assumed 6 m."),
    });
  });

  it("lists a file's choices and changes, takes answers for one file, and refuses a stray one", () => {
    const cwd = scratchDir();
    const hedge = (name) => `name,wkt\n${name},"LINESTRING (11 48, 11.002 48)"\n`;
    writeFileSync(join(cwd, "hedges.csv"), hedge("A"));
    writeFileSync(join(cwd, "windbreaks.csv"), hedge("B"));
    loamlinkOk(["new", "farm.loamlink"], { cwd });
    const both = ["import", "farm.loamlink", "hedges.csv", "windbreaks.csv"];

    expect(loamlink([...both, "--choose", "widht=4"], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "width"?'),
    });
    const { parts } = loamlinkJson([...both, "--choose", "windbreaks.csv:width=4"], { cwd });
    expect(parts.map(({ choices }) => choices[0].value)).toEqual(["10 m", "4"]);
    const again = loamlinkOk([...both, "--update"], { cwd });
    expect(again).toContain("Width of a belt: 10 m (--choose width=…)");
    expect(again).toContain("Changes: Boundary of 1 obstacle (B: 0.06 ha → 0.16 ha)");
  });

  it("does not call minutes or a column of units unused", () => {
    const cwd = scratchDir();
    const table = "name,lat deg,lat min,lon deg,lon min,depth,unit,owner\nA,46,46.5,-117,4.9,30,cm,Co-op\n";
    writeFileSync(join(cwd, "probes.csv"), table);
    loamlinkOk(["new", "farm.loamlink"], { cwd });
    expect(loamlinkOk(["import", "farm.loamlink", "probes.csv"], { cwd })).toContain('Not used: "owner"\n');
  });

  it("brings an exported plan into a new project unchanged", () => {
    const cwd = scratchDir();
    for (const args of [
      "new a.loamlink --example --region EU868",
      "export a.loamlink -o a.json",
      "new b.loamlink",
      "import b.loamlink a.json",
      "export b.loamlink -o b.json",
    ])
      loamlinkOk(args.split(" "), { cwd });
    const [first, second] = ["a.json", "b.json"].map((name) =>
      JSON.parse(readFileSync(join(cwd, name), "utf8")),
    );
    expect(second).toEqual({ ...first, terrain: expect.anything() });
  });
});
