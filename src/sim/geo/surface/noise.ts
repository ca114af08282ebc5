/** Past this noise, terrain from points is too rough to plan on: it moves a link by over 3 dB. */
export const ROUGH_NOISE_M = 0.5;
