export { buildKernel as setup } from "../../scripts/set-up.js";
