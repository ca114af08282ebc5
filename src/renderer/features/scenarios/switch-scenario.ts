export { showScenario as switchScenario } from "../../state/project.ts";
