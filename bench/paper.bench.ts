// The paper's five figures and its claims, as a user runs them: one command, start-up and files included.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { scratchFolder } from "../src/main/base/files.ts";
import { PACKAGE_ROOT } from "../src/main/base/package.ts";
import { report, timed } from "./measure.ts";

async function secondsOn(threads: number): Promise<number> {
  using folder = scratchFolder();
  const args = [
    join(PACKAGE_ROOT, "bin/loamlink.js"),
    "paper",
    "-o",
    folder.path,
    "--threads",
    String(threads),
  ];
  const { wallMs } = await timed(() => execFileSync(process.execPath, args, { stdio: "pipe" }));
  return wallMs / 1000;
}

const onTwo = await secondsOn(2);
report("loamlink paper, on two threads", onTwo, "s", { atMost: 30 });
report("its speed-up over one thread", (await secondsOn(1)) / onTwo, "times");
