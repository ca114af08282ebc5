import type { Highs } from "highs";
import type { Solver } from "../../sim/design/placement/program.ts";

let loading: Promise<Highs> | undefined;

/** Solves with HiGHS on the calling thread, which it blocks: call it from a worker. */
export const solveWithHighs: Solver = async (program, timeLimitS, onTime) => {
  const highs = await (loading ??= import("highs").then((module) => module.default()));
  const { callbackType, modelStatus, variableType } = highs.constants;
  const { costs, integer, constraints, start } = program;
  const starts = [0];
  for (const { variables } of constraints) starts.push(starts.at(-1)! + variables.length);
  const size = { numCols: costs.length, numRows: constraints.length };
  const model = highs.createModel({
    ...size,
    colCost: costs,
    colLower: costs.map(() => 0),
    colUpper: costs.map(() => 1),
    rowLower: constraints.map(({ lower }) => lower),
    rowUpper: constraints.map(({ upper }) => Math.min(upper, highs.infinity)),
    integrality: integer.map((whole) => (whole ? variableType.integer : variableType.continuous)),
    matrix: {
      ...size,
      format: "csr",
      starts,
      indices: constraints.flatMap(({ variables }) => variables),
      values: constraints.flatMap(({ factors }) => factors),
    },
  });
  try {
    model.options.set({ output_flag: false, time_limit: timeLimitS, mip_rel_gap: 0 });
    if (start) model.setSolution({ colValue: start });
    const began = performance.now();
    const elapsedS = () => (performance.now() - began) / 1000;
    // An exception must not unwind through WebAssembly, so it is held until the solver has stopped.
    let stopped: { error: unknown } | undefined;
    const { modelStatus: status } = model.run({
      [callbackType.mipInterrupt](event) {
        try {
          if (!stopped) onTime(elapsedS());
        } catch (error) {
          stopped = { error };
        }
        if (stopped) event.interrupt();
      },
    });
    if (stopped) throw stopped.error;
    if (status === modelStatus.infeasible)
      return { values: null, bound: Infinity, elapsedS: elapsedS(), timedOut: false };
    const finished = status === modelStatus.optimal || status === modelStatus.timeLimit;
    const feasible = Number(model.info.get("primal_solution_status")) === 2;
    return {
      values: feasible ? model.getSolution().colValue : null,
      bound: finished ? Number(model.info.get("mip_dual_bound")) : -Infinity,
      elapsedS: elapsedS(),
      timedOut: status === modelStatus.timeLimit,
    };
  } finally {
    model.dispose();
  }
};
