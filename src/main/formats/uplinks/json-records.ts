import { InputError } from "../../../sim/base/errors.ts";
import { checkNesting, LIMITS, sizeInWords } from "../limits.ts";

const [QUOTE, BACKSLASH, NEWLINE, OPEN, CLOSE, OPEN_LIST, CLOSE_LIST] = [...'"\\\n{}[]'].map((letter) =>
  letter.charCodeAt(0),
);

/** Gets a record's text and first line, and its value, which is undefined if the text is not valid JSON. */
type Take = (json: string, line: number, value: unknown) => void;

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Just past the closing brace that ends the line, or -1 if it ends otherwise. */
function findLineEnd(text: string, from: number): number {
  const newline = text.indexOf("\n", from);
  const end = text[newline - 1] === "\r" ? newline - 1 : newline;
  return text.charCodeAt(end - 1) === CLOSE ? end : -1;
}

/**
 * Cuts a stream of text into its outermost JSON objects, whether they stand alone, one a line or in a list.
 * What lies between them, such as commas or an MQTT topic, is passed over. A line that breaks off is handed
 * on as it is, and the next is read afresh.
 */
export class JsonRecords {
  readonly #take: Take;
  #pending = "";
  #depth = 0;
  #openLists = 0;
  #inText = false;
  #previous = 0;
  #line = 1;
  #firstLine = 1;

  constructor(take: Take) {
    this.#take = take;
  }

  push(chunk: string): void {
    let [start, depth, inText, previous] = [0, this.#depth, this.#inText, this.#previous];
    const finish = (end: number) => {
      const json = this.#pending + chunk.slice(start, end);
      this.#take(json, this.#firstLine, parse(json));
      this.#pending = "";
    };
    for (let at = 0; at < chunk.length; at++) {
      let code = chunk.charCodeAt(at);
      if (code === NEWLINE) {
        this.#line++;
        inText = false;
      } else if (inText) {
        if (previous === BACKSLASH) code = 0;
        else if (code === QUOTE) inText = false;
      } else if (code === OPEN) {
        if (depth > 0 && previous === NEWLINE && this.#line === this.#firstLine + 1) {
          if (!/\[\s*$/.test((this.#pending + chunk.slice(start, at)).slice(-8))) {
            finish(at);
            depth = 0;
          }
        }
        // Most logs have one record a line, which needs no scanning.
        const end = depth === 0 && previous === NEWLINE ? findLineEnd(chunk, at) : -1;
        const value = end < 0 ? undefined : parse(chunk.slice(at, end));
        if (value !== undefined) {
          this.#take(chunk.slice(at, end), this.#line, value);
          [at, previous] = [end - 1, CLOSE];
          continue;
        }
        if (depth === 0) [start, this.#firstLine] = [at, this.#line];
        checkNesting(++depth);
      } else if (depth === 0) {
        if (code === OPEN_LIST) this.#openLists++;
        else if (code === CLOSE_LIST) this.#openLists--;
      } else if (code === QUOTE) inText = true;
      else if (code === OPEN_LIST) checkNesting(++depth);
      else if ((code === CLOSE || code === CLOSE_LIST) && --depth === 0) finish(at + 1);
      previous = code;
    }
    if (depth > 0) this.#pending += chunk.slice(start);
    if (this.#pending.length > LIMITS.fileBytes)
      throw new InputError(
        `The record from line ${this.#firstLine} on is over ${sizeInWords(LIMITS.fileBytes)}, which is the limit. Export the log with one uplink a line.`,
      );
    [this.#depth, this.#inText, this.#previous] = [depth, inText, previous];
  }

  /** Hands on what is left. False means that the text stopped between the items of a list. */
  end(): boolean {
    if (this.#depth > 0) this.#take(this.#pending, this.#firstLine, undefined);
    return this.#depth > 0 || this.#openLists <= 0;
  }
}
