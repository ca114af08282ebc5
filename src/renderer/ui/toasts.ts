import { create } from "zustand";
import { messageOf } from "../../sim/base/errors.ts";
import type { Severity } from "./Notice.tsx";

export interface Toast {
  message: string;
  severity: Severity;
  action?: { label: string; run(): unknown };
  topic?: string;
  /** Stays until it is dismissed, as errors and warnings do. */
  lasting?: boolean;
}

/** Work under way that has no panel of its own to show progress in. */
export interface Task {
  id: number;
  label: string;
  fraction: number | null;
  cancel(): void;
}

const MAX_TOASTS = 3;
const SHOWN_MS = 6000;

export const useToasts = create<{ toasts: Toast[]; tasks: Task[] }>(() => ({ toasts: [], tasks: [] }));

const fades = ({ severity, lasting }: Toast) => !lasting && (severity === "success" || severity === "note");

export function dismiss(gone: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== gone) }));
}

export function dismissTopic(topic: string): void {
  useToasts
    .getState()
    .toasts.filter((shown) => shown.topic === topic)
    .forEach(dismiss);
}

/** What went wrong in one project says nothing of the next. */
export function dismissFaults(): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter(fades) }));
}

/** A short message over the window. Errors and warnings stay until they are dismissed. */
export function toast(message: string, options: Partial<Omit<Toast, "message">> = {}): Toast {
  const added: Toast = { message, severity: "success", ...options };
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => other.message !== message), added].slice(-MAX_TOASTS),
  }));
  if (fades(added)) setTimeout(() => dismiss(added), SHOWN_MS);
  return added;
}

function isCancellation(error: unknown): boolean {
  return error instanceof Error && (error.name === "AbortError" || error.name === "Cancelled");
}

/** Shows a failure. Work that the user cancelled is none. */
export function toastError(error: unknown, topic?: string): void {
  if (!isCancellation(error)) toast(messageOf(error), { severity: "error", topic });
}

/** Runs an action, and shows its failure as a toast, which goes when the same `topic` is tried again. */
export async function attempt<Value>(
  action: () => Value,
  topic?: string,
): Promise<Awaited<Value> | undefined> {
  if (topic) dismissTopic(topic);
  try {
    return await action();
  } catch (error) {
    toastError(error, topic);
    return undefined;
  }
}

export interface WorkOptions {
  signal: AbortSignal;
  onProgress(fraction: number, text?: string): void;
}

let tasksStarted = 0;

/** Runs work with a progress bar and a Cancel button among the toasts, which appear if it takes a while. */
export async function withProgress<Value>(label: string, work: (options: WorkOptions) => Promise<Value>) {
  const id = tasksStarted++;
  const controller = new AbortController();
  const change = (update: (tasks: Task[]) => Task[]) =>
    useToasts.setState(({ tasks }) => ({ tasks: update(tasks) }));
  change((tasks) => [...tasks, { id, label, fraction: null, cancel: () => controller.abort() }]);
  try {
    return await work({
      signal: controller.signal,
      onProgress: (fraction, text) =>
        change((tasks) =>
          tasks.map((task) => (task.id === id ? { ...task, fraction, label: text || label } : task)),
        ),
    });
  } finally {
    change((tasks) => tasks.filter((task) => task.id !== id));
  }
}
