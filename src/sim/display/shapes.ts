/** SVG paths of about unit radius, for the canvas and the legend alike. */
export const SHAPE_PATHS = {
  circle: "M1 0A1 1 0 1 0-1 0A1 1 0 1 0 1 0Z",
  triangle: "M0-1.25L1.25.95H-1.25Z",
  cross: "M0-.52L.62-1.14 1.14-.62.52 0 1.14.62.62 1.14 0 .52-.62 1.14-1.14.62-.52 0-1.14-.62-.62-1.14Z",
  square: "M-.9-.9H.9V.9H-.9Z",
  diamond: "M0-1.25L1.25 0 0 1.25-1.25 0Z",
  ring: "M1 0A1 1 0 1 0-1 0A1 1 0 1 0 1 0ZM.5 0A.5.5 0 1 1-.5 0A.5.5 0 1 1 .5 0Z",
  /** A post with its foot, drawn under a node at twice its radius. */
  post: "M-.13 0H.13V.85H.42V1.1H-.42V.85H-.13Z",
  /** A ring with a slash, drawn around a node that a test did not hear. */
  barred:
    "M1 0A1 1 0 1 0-1 0A1 1 0 1 0 1 0ZM.76 0A.76.76 0 1 1-.76 0A.76.76 0 1 1 .76 0ZM.54-.7L-.7.54-.54.7.7-.54Z",
};

/** A mast between radio waves, in pixels from the centre of a gateway's badge. */
export const MAST_PATH =
  "M-3 7L0-2 3 7M-2 4.5H2M-3.5-5.5A5 5 0 0 0-3.5.5M3.5-5.5A5 5 0 0 1 3.5.5M-6-7A8 8 0 0 0-6 2M6-7A8 8 0 0 1 6 2";
