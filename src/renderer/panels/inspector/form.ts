import { useMemo, type ComponentProps } from "react";
import { z } from "zod";
import { counted } from "../../../sim/base/words.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import { LISTS, type Item, type ListName, type Plan } from "../../../sim/plan/plan.ts";
import { settingsSchema } from "../../../sim/plan/schema/settings.ts";
import { edit, usePlan } from "../../state/project.ts";
import { MIXED, shared, type Mixed, type NumberField, type TextField } from "../../ui/index.ts";

type KeyOf<Values, Wanted> = {
  [Key in keyof Values]: Values[Key] extends Wanted ? Key : never;
}[keyof Values];
type Setter = (value: unknown) => Promise<void>;
type TextBinding = Pick<ComponentProps<typeof TextField>, "label" | "value" | "onCommit">;
type NumberBinding = Pick<
  ComponentProps<typeof NumberField>,
  "label" | "value" | "min" | "max" | "onCommit" | "onClear"
>;
type Shape = Record<string, z.core.$ZodType>;

/** The bounds of a number's schema, and whether it may be null. */
function limitsOf(schema: z.core.$ZodType | undefined): { min?: number; max?: number; nullable?: boolean } {
  if (schema instanceof z.ZodNullable) return { ...limitsOf(schema.unwrap()), nullable: true };
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodOptional) return limitsOf(schema.unwrap());
  return schema instanceof z.ZodNumber ? { min: schema.minValue!, max: schema.maxValue! } : {};
}

/** Ties the kit's fields to the keys of one or more items: `<LengthField {...form.number("depthM", "Depth")} />`. */
export class Form<Values extends object> {
  readonly items: readonly Values[];
  private readonly shape: Shape;
  private readonly subject: string;
  private readonly changeOf: (values: Partial<Values>, plan: Plan) => PlanChange;

  /** `subject` names the items in the undo step's label. `changeOf` gets the plan as earlier edits left it. */
  constructor(
    items: readonly Values[],
    shape: Shape,
    subject: string,
    changeOf: (values: Partial<Values>, plan: Plan) => PlanChange,
  ) {
    this.items = items;
    this.shape = shape;
    this.subject = subject;
    this.changeOf = changeOf;
  }

  value<Key extends keyof Values>(key: Key): Values[Key] | Mixed {
    return shared(this.items, (item) => item[key]);
  }

  set(label: string, values: Partial<Values>) {
    const what = label.replace(/^[A-Z](?=[a-z])/, (initial) => initial.toLowerCase());
    return edit(`Change ${what}${this.subject && ` of ${this.subject}`}`, (plan) => [
      this.changeOf(values, plan),
    ]);
  }

  number(key: KeyOf<Values, number | null>, label: string): NumberBinding {
    const { nullable, ...limits } = limitsOf(this.shape[key as string]);
    const onCommit = this.setter(key, label);
    const value = this.value(key) as number | null | Mixed;
    return { label, value, ...limits, onCommit, onClear: nullable ? () => onCommit(null) : undefined };
  }

  /** Emptying the field stores null. */
  text(key: KeyOf<Values, string | null>, label: string): TextBinding {
    const value = (this.value(key) ?? "") as string | Mixed;
    return { label, value, onCommit: (text: string) => this.setter(key, label)(text.trim() || null) };
  }

  /** Numbers typed with spaces or commas between them. Emptying the field stores null. */
  numbers(key: KeyOf<Values, number[] | null>, label: string): TextBinding {
    const numbers = this.value(key) as number[] | null | Mixed;
    const value: string | Mixed = numbers === MIXED ? MIXED : (numbers?.join(", ") ?? "");
    const onCommit = (text: string) => {
      const words = text.replaceAll("−", "-").match(/[^\s,;]+/g);
      return this.setter(key, label)(words?.map((word) => (Number.isNaN(+word) ? word : +word)) ?? null);
    };
    return { label, value, onCommit };
  }

  choice<Key extends keyof Values>(
    key: Key,
    label: string,
  ): { label: string; value: Values[Key] | Mixed; onChange: Setter } {
    return { label, value: this.value(key), onChange: this.setter(key, label) };
  }

  flag(
    key: KeyOf<Values, boolean>,
    label: string,
  ): { label: string; checked: boolean | Mixed; onChange: Setter } {
    return { label, checked: this.value(key) as boolean | Mixed, onChange: this.setter(key, label) };
  }

  private setter(key: keyof Values, label: string) {
    return (value: unknown) => this.set(label, { [key]: value } as Partial<Values>);
  }
}

/** "A1", or "12 nodes". */
export function subjectOf(list: ListName, names: readonly string[]): string {
  return names.length === 1 ? names[0] : counted(names.length, LISTS[list].noun);
}

export function useItems<List extends ListName>(list: List, names: readonly string[]): Item<List>[] {
  const all = usePlan()[list] as Item<List>[];
  return useMemo(() => {
    const wanted = new Set(names);
    return all.filter((item) => wanted.has(item.name));
  }, [all, names]);
}

export function useItemForm<List extends ListName>(list: List, names: string[]): Form<Item<List>> {
  const changeOf = (values: object) => ({ kind: "update", list, names, values }) as PlanChange;
  return new Form(useItems(list, names), LISTS[list].schema.shape, subjectOf(list, names), changeOf);
}

export function useSettingsForm() {
  const { settings } = usePlan();
  const form = new Form([settings], settingsSchema.shape, "", (values) => ({ kind: "settings", values }));
  return { settings, form };
}
