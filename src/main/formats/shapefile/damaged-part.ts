import { InputError } from "../../../sim/base/errors.ts";

export const damagedPart = (extension: string) =>
  new InputError(
    `The ${extension} file is damaged or cut off, as by a broken download. Download or copy it again.`,
  );
