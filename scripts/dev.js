// Runs the app, and follows edits to its source. `npm run dev -- [project] [--browser] [--no-open]`.
import { fileURLToPath } from "node:url";
import { nodeIsRecent, rerunOnBundledNode } from "../bin/node-version.js";
import { setUp } from "./set-up.js";

setUp();
if (nodeIsRecent()) await import("./dev/main.js");
else rerunOnBundledNode(fileURLToPath(import.meta.url));
