// What the event loop knows of a node lies in two rows, one of real numbers and one of whole ones. With an
// array for each field, an uplink touched twenty cache lines, and large networks waited on memory.

/** Columns of `Fleet.reals`, at node × `REALS`. */
export const INTERVAL_S = 0;
export const AIRTIME_S = 1;
export const TX_MW = 2;
/** When it takes its next reading. Infinity if that is after the simulated time. */
export const DUE_S = 3;
export const REALS = 4;

/** Columns of `Fleet.wholes`, at node × `WHOLES`. */
export const SF = 0;
export const CONFIRMED = 1;
export const BEST_GATEWAY = 2;
/** Two keys from its name: with one of 32 bits, two of 100,000 nodes would share all their draws. */
export const LOW_KEY = 3;
export const HIGH_KEY = 4;
/** The number of the reading in hand, from 0, and of its latest attempt, from 1. */
export const READING = 5;
export const ATTEMPT = 6;
/** Whether that reading has reached a gateway. */
export const ARRIVED = 7;
/** The random key, channel and receiver slot of the node's latest uplink. */
export const FRAME_KEY = 8;
export const CHANNEL = 9;
export const SLOT = 10;
export const WHOLES = 11;
