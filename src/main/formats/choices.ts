import { InputError } from "../../sim/base/errors.ts";
import { listed } from "../../sim/base/words.ts";
import type { Bounds } from "../../sim/geo/boundary.ts";

/** Something that the user may or must decide about a file: a control in the preview, a flag on the command line. */
export interface Choice {
  /** As in `--choose KEY=VALUE`. */
  key: string;
  label: string;
  /** Without any, the answer is free text. One with `bounds` can be picked by its place on the map. */
  options?: { value: string; label: string; bounds?: Bounds }[];
  /** What applies until the user says otherwise. Without it, `ask` stops the import until it is answered. */
  assumed?: string;
  /** Why it has to be answered, as a sentence. */
  why?: string;
  /** A flag of its own on the command line, such as "--height-unit". */
  flag?: string;
  /** Any number of the options may be picked. */
  many?: boolean;
}

/** A choice that came up in an import, with the user's answer if there is one. */
export interface AskedChoice extends Choice {
  answer?: string;
}

/** The user's answers for one file or part, and the record of what was asked. */
export interface Questions {
  answers: Record<string, string | undefined>;
  asked: Map<string, AskedChoice>;
}

/** A reader's or an importer's context. It has no `questions` where there is nobody to ask. */
interface Asking {
  questions?: Questions;
}

/** Stands between the values of an answer to `askMany`. */
const SEPARATOR = ",";
const MAX_LISTED_OPTIONS = 8;

/** Puts a choice before the user. Returns the answer, or else what is assumed, and throws if there is neither. */
export function ask(context: Asking, choice: Choice): string {
  const answer = record(context, choice);
  if (answer !== undefined) return optionFor(choice, answer);
  if (choice.assumed !== undefined) return choice.assumed;
  const values = choice.options?.map(({ value }) => value);
  const flag = choice.flag ? `${choice.flag} ` : `--choose ${choice.key}=`;
  const example = values ? listed(values, MAX_LISTED_OPTIONS, "or") : "…";
  throw new InputError(`${choice.why ?? `${choice.label}?`} Say which applies (${flag}${example}).`);
}

/** As `ask`, for any number of the options, whose values hold no commas. Unanswered, it gives all of them. */
export function askMany(context: Asking, choice: Choice & Required<Pick<Choice, "options">>): string[] {
  const answer = record(context, { ...choice, many: true }) ?? choice.assumed;
  if (answer === undefined) return choice.options.map(({ value }) => value);
  const values = new Set(choice.options.map(({ value }) => value));
  return answer
    .split(SEPARATOR)
    .filter((each) => each.trim())
    .map((each) => (values.has(each) ? each : optionFor(choice, each)));
}

function record({ questions }: Asking, choice: Choice): string | undefined {
  const answer =
    (questions && Object.hasOwn(questions.answers, choice.key) && questions.answers[choice.key]) || undefined;
  questions?.asked.set(choice.key, { ...choice, answer });
  return answer;
}

/** The value of the option that an answer names, by its value or its label, in any letter case. */
function optionFor({ key, options }: Choice, answer: string): string {
  if (!options || options.some(({ value }) => value === answer)) return answer;
  const wanted = answer.trim().toLowerCase();
  const found =
    options.find(({ value }) => value.toLowerCase() === wanted) ??
    options.find(({ label }) => label.toLowerCase() === wanted);
  if (found) return found.value;
  const values = options.map(({ value }) => `"${value}"`);
  throw new InputError(
    `"${answer}" is not a choice for ${key}. Use ${listed(values, MAX_LISTED_OPTIONS, "or")}.`,
  );
}
