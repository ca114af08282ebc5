import { spawnSync } from "node:child_process";

const CHECK_EVERY_MS = 500;

/** Set for a script that is run again on the bundled Node: the id of the process that started it. */
export const LAUNCHER_VARIABLE = "LOAMLINK_LAUNCHER_PID";

function isRunning(pid) {
  try {
    // Signal 0 sends nothing, and only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return error.code !== "ESRCH";
  }
}

/** npm runs a script through a shell, which may stay between the two, and outlives an npm that is killed. */
function findNpm() {
  if (process.platform === "win32") return [process.ppid];
  const { stdout } = spawnSync("ps", ["-o", "ppid=,comm=", "-p", String(process.ppid)], { encoding: "utf8" });
  const shellsParent = /^\s*(\d+)\s+\S*sh\s*$/.exec(stdout ?? "");
  return shellsParent ? [process.ppid, Number(shellsParent[1])] : [process.ppid];
}

/** The processes that only wait for this one. A user's own shell or script is not among them. */
function findLaunchers() {
  const rerunBy = Number(process.env[LAUNCHER_VARIABLE]);
  delete process.env[LAUNCHER_VARIABLE];
  if (rerunBy) return [rerunBy];
  const byNpm = /^("?loamlink"?|node scripts\/start\.js)( |$)/.test(process.env.npm_lifecycle_script ?? "");
  return byNpm ? findNpm() : [];
}

/** Stops this process when its launcher is killed, which cannot pass that on. */
export function stopWithLauncher() {
  const parent = process.ppid;
  const launchers = findLaunchers();
  if (launchers.length === 0) return;
  const timer = setInterval(() => {
    // A killed parent exists until it is reaped, but its children get a new one at once.
    if (process.ppid === parent && launchers.every(isRunning)) return;
    clearInterval(timer);
    process.kill(process.pid, "SIGTERM");
  }, CHECK_EVERY_MS).unref();
}
