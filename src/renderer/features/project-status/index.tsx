import type { Feature } from "../../feature.ts";
import { MovedNotice } from "./MovedNotice.tsx";
import { Unsaved } from "./Unsaved.tsx";

export default { alwaysMounted: [MovedNotice, Unsaved] } satisfies Feature;
