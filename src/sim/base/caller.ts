/** The headers in which the window names the project and revision that it shows. Scripts may leave them out. */
export const PROJECT_HEADER = "loamlink-project";
export const REVISION_HEADER = "loamlink-revision";

export const PROJECT_CHANGED =
  "The project has changed meanwhile, so nothing was done. Check it and try again.";
export const PROJECT_REPLACED =
  "The project that this window showed is no longer open, so nothing was done. Check which one it shows now.";
