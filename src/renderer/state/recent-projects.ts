import { useEffect, useState } from "react";
import { useComputed } from "./computed.ts";
import { listProjects } from "./project.ts";

const REFRESH_MS = 2000;

/** The recent projects. Other programs make, rename and delete them, so the list is read again while in view. */
export function useRecentProjects() {
  const [round, setRound] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => document.hidden || setRound((last) => last + 1), REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  return useComputed(listProjects, [round]);
}
