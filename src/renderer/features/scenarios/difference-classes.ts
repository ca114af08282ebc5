import { DIFFERENCE_CLASSES } from "../../../sim/display/coverage-layers.ts";
import { useDark } from "../basemaps/dark.ts";

/** The same two hues, running from dark for no difference to bright for the greatest. */
const DARK_COLOURS = ["#f0b860", "#a8772c", "#54452a", "#2e332e", "#28504b", "#2f8f85", "#7fdccf"];
const DARK_CLASSES = DIFFERENCE_CLASSES.map((each, i) => ({ ...each, colour: DARK_COLOURS[i] }));

export const useDifferenceClasses = () => (useDark() ? DARK_CLASSES : DIFFERENCE_CLASSES);
