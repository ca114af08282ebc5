import type { Font } from "fontkit";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { listed } from "../../sim/base/words.ts";

/** A font file, and for a collection the font within it. */
export interface Face {
  family: string;
  path: string;
  member?: string;
}

const load = createRequire(import.meta.url);
// It reads data files that lie beside it, so the build must not take it in.
const { create } = load("fontkit") as typeof import("fontkit");

const notoSans = (weight: string) =>
  load.resolve(`@expo-google-fonts/noto-sans/${weight}/NotoSans_${weight}.ttf`);

/** Noto Sans has Latin, Greek and Cyrillic. */
export const OWN_FONT = { family: "Report", regular: notoSans("400Regular"), bold: notoSans("600SemiBold") };

const SYSTEM_FOLDERS = [
  "/usr/share/fonts",
  "/usr/local/share/fonts",
  join(homedir(), ".local/share/fonts"),
  "/System/Library/Fonts",
  "/Library/Fonts",
  join(homedir(), "Library/Fonts"),
  join(process.env.WINDIR ?? "C:\\Windows", "Fonts"),
];

/** Upright sans-serif fonts come first. A "last resort" font has a box for every letter. */
function fontFiles(folders: string[]): string[] {
  const rank = (path: string) =>
    2 * Number(/bold|italic|oblique|light|thin|black|mono/i.test(basename(path))) +
    Number(!/sans|arial|segoe|gothic|msyh/i.test(basename(path)));
  return folders
    .flatMap((folder) => {
      try {
        return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name));
      } catch {
        return [];
      }
    })
    .filter((path) => /\.(ttf|otf|ttc)$/i.test(path) && !/lastresort/i.test(path))
    .sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1));
}

/** The file's first font, if it has outlines and its licence lets a document carry it. */
function embeddable(path: string): { font: Font; member?: string } | null {
  const opened = create(readFileSync(path));
  const font = "fonts" in opened ? opened.fonts[0] : opened;
  const { tables } = (font as Font & { directory: { tables: Record<string, unknown> } }).directory;
  const outlined = (tables.glyf || tables["CFF "]) && !tables.sbix && !tables.COLR && !tables.CBDT;
  if (!outlined || font["OS/2"]?.fsType.noEmbedding) return null;
  return { font, member: "fonts" in opened ? font.postscriptName! : undefined };
}

/** Finds a font for each letter: ours, or else one of the system's. */
export class Fonts {
  /** The system's fonts that have been called on. */
  readonly borrowed: Face[] = [];
  readonly #own = create(readFileSync(OWN_FONT.regular)) as Font;
  readonly #folders: string[];
  /** By letter. Undefined is our own font, and null is none. */
  readonly #faces = new Map<string, Face | null | undefined>();
  readonly #unprintable = new Set<string>();

  constructor(folders = SYSTEM_FOLDERS) {
    this.#folders = folders;
  }

  /** Looks for all of their letters at once, since a search opens every font on the system. */
  prepare(text: string): void {
    const wanted = new Set<string>();
    for (const letter of new Set(text)) {
      if (this.#faces.has(letter)) continue;
      const own = /[\n\t]/.test(letter) || this.#own.hasGlyphForCodePoint(letter.codePointAt(0)!);
      this.#faces.set(letter, own ? undefined : null);
      if (!own) wanted.add(letter);
    }
    if (wanted.size === 0) return;
    for (const path of fontFiles(this.#folders)) {
      try {
        this.#borrow(path, wanted);
      } catch {
        // A font that cannot be read has nothing to lend.
      }
      if (wanted.size === 0) return;
    }
  }

  #borrow(path: string, wanted: Set<string>): void {
    const found = embeddable(path);
    const letters = [...wanted].filter((letter) => found?.font.hasGlyphForCodePoint(letter.codePointAt(0)!));
    if (letters.length === 0) return;
    let face = this.borrowed.find((known) => known.path === path);
    if (!face)
      this.borrowed.push(
        (face = { family: `Report ${basename(path).replace(/\W/g, "")}`, path, member: found!.member }),
      );
    for (const letter of letters) {
      this.#faces.set(letter, face);
      wanted.delete(letter);
    }
  }

  /** Splits text where its font changes. A letter that no font has becomes "�", and is remembered. */
  runs(given: string): { text: string; face?: Face }[] {
    if (/^[\n -~]*$/.test(given)) return [{ text: given }];
    const text = printable(given);
    this.prepare(text);
    const runs: { text: string; face?: Face }[] = [];
    for (const letter of text) {
      const found = this.#faces.get(letter);
      if (found === null) this.#unprintable.add(letter);
      const [shown, face] = found === null ? ["\ufffd", undefined] : [letter, found];
      if (runs.length > 0 && runs.at(-1)!.face === face) runs.at(-1)!.text += shown;
      else runs.push({ text: shown, face });
    }
    return runs;
  }

  /** What to tell the user about the letters that could not be printed in `where`. */
  warnings(where: string): string[] {
    if (this.#unprintable.size === 0) return [];
    return [
      `No font on this computer has ${listed([...this.#unprintable], 8, "or")}, so ${where} shows "\ufffd" instead. Install a font for that script, or change the names.`,
    ];
  }
}

/** Composed letters, without the codes that have no shape of their own. */
function printable(text: string): string {
  return text
    .normalize("NFC")
    .replace(/[\p{Variation_Selector}\p{Bidi_Control}\r]/gu, "")
    .replace(/(?!\n)[\p{Cc}\p{Cs}]/gu, " ");
}
