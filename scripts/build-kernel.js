// Compiles the march's AssemblyScript, and writes the WebAssembly as a JavaScript module beside its users.
// So it needs no file at run time, and loads alike from source, under Vitest and in every bundle.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const folder = new URL("../src/sim/link/march/", import.meta.url);
const flags = "-O3 --noAssert --runtime stub --enable simd,relaxed-simd --outFile step.wasm";
let bytes;
const { error } = await asc.main(
  ["assembly/step.ts", "--baseDir", fileURLToPath(folder), ...flags.split(" ")],
  {
    stderr: process.stderr,
    writeFile: (_, contents) => void (bytes = contents),
  },
);
if (error) throw error;
writeFileSync(
  new URL("kernel-bytes.js", folder),
  `// Written by scripts/build-kernel.js.\nexport const KERNEL_BYTES = new Uint8Array([${bytes.join()}]);\n`,
);
