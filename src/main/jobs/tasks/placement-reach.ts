export { reachTable as run } from "../../../sim/design/placement/reach.ts";
