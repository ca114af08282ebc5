// Compiles the AssemblyScript, and writes each kernel's WebAssembly as a JavaScript module beside its user.
// So it needs no file at run time, and loads alike from source, under Vitest and in every bundle.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import { KERNELS, ROOT } from "./set-up.js";

const FLAGS =
  "-O3 --noAssert --uncheckedBehavior always --runtime stub --enable simd,relaxed-simd --outFile k.wasm";

/** Our imports end in ".ts", which the compiler adds itself. It also asks for a configuration, and there is none. */
function readFile(name) {
  return name.endsWith(".ts") ? readFileSync(join(ROOT, name), "utf8").replaceAll('.ts";', '";') : null;
}

for (const { entry, output } of KERNELS) {
  let bytes;
  const writeFile = (_, contents) => void (bytes = contents);
  const { error } = await asc.main([entry, ...FLAGS.split(" "), "--use", "abort="], {
    stderr: process.stderr,
    readFile,
    writeFile,
  });
  if (error) throw error;
  const source = `// Written by scripts/build-kernel.js.\nexport const KERNEL_BYTES = new Uint8Array([${bytes.join()}]);\n`;
  writeFileSync(join(ROOT, output), source);
}
