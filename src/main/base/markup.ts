export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\r": "&#13;",
};

/** Replaces the characters that XML cannot hold in any form. */
export function xmlSafe(text: string): string {
  return text.replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

/** For text and attributes, in XML and in HTML. */
export function escapeXml(text: string): string {
  return xmlSafe(text).replace(/[&<>"\r]/g, (letter) => ESCAPES[letter]);
}

/** An element that holds text, or nothing when there is no value. */
export function element(name: string, value: string | number | boolean | null, attributes = ""): string {
  if (value === null || value === "") return "";
  return `<${name}${attributes && ` ${attributes}`}>${escapeXml(String(value))}</${name}>`;
}

/** Degrees to a tenth of a millimetre, and never with an exponent, which GPX forbids. */
export function degrees(value: number): string {
  return value.toFixed(9).replace(/\.?0+$/, "");
}
