import { useEffect } from "react";
import type { z } from "zod";
import { create } from "zustand";
import type { routes } from "../../main/api/routes/user-values.ts";
import { messageOf } from "../../sim/base/errors.ts";
import { parseUserValue, type UserValue } from "../../sim/plan/user-value.ts";
import { client } from "./api.ts";
import { createQueue } from "./in-turn.ts";

const api = client<typeof routes>();

interface Loaded<Value> {
  /** Null until it has been read, and when it cannot be. */
  value: Value | null;
  error: string | null;
}

const LOADING = { value: null, error: null };
const useLoaded = create<Record<string, Loaded<unknown>>>(() => ({}));

/** Reads and writes go in order, so that a slow read never replaces a newer value. */
const inTurn = createQueue();

export function loadUserValue<Schema extends z.ZodType>(
  wanted: UserValue<Schema>,
): Promise<z.output<Schema>> {
  const { key } = wanted;
  return inTurn(async () => {
    try {
      const value = parseUserValue(wanted, await api.userValue({ key }));
      useLoaded.setState({ [key]: { value, error: null } });
      return value;
    } catch (error) {
      useLoaded.setState({ [key]: { value: null, error: messageOf(error) } });
      throw error;
    }
  });
}

/** One of the user's own values. It is read again when the window gets the focus, as after a change in another. */
export function useUserValue<Schema extends z.ZodType>(wanted: UserValue<Schema>): Loaded<z.output<Schema>> {
  useEffect(() => {
    // The failure is in `error`.
    const load = () => void loadUserValue(wanted).catch(() => {});
    load();
    addEventListener("focus", load);
    return () => removeEventListener("focus", load);
  }, [wanted]);
  return useLoaded((all) => all[wanted.key] ?? LOADING) as Loaded<z.output<Schema>>;
}

/** Changes the value as it is stored now, so that two windows never lose each other's changes. */
export function updateUserValue<Schema extends z.ZodType>(
  wanted: UserValue<Schema>,
  change: (value: z.output<Schema>) => z.input<Schema>,
): Promise<void> {
  const { key } = wanted;
  return inTurn(async () => {
    for (;;) {
      const before = await api.userValue({ key });
      const value = parseUserValue(wanted, change(parseUserValue(wanted, before)));
      if (await api.setUserValue({ key, value, before }))
        return useLoaded.setState({ [key]: { value, error: null } });
    }
  });
}
