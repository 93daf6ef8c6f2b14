// Names and keys come from the file. Wherever they are written, they stay text.

/** Control characters, and those that reorder or break a line. */
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** For a terminal. */
export function shown(text: string): string {
  return text.replace(UNSAFE, escaped);
}

/** JSON that a terminal can show. Values that JSON has no exact number for become strings. */
export function json(value: unknown): string {
  const exact = (_: string, item: unknown): unknown =>
    typeof item === "bigint" || (typeof item === "number" && !Number.isFinite(item)) ? `${item}` : item;
  return JSON.stringify(value, exact, 2).split("\n").map(shown).join("\n");
}

export function html(text: string): string {
  return shown(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** One word for a POSIX shell. */
export function shellWord(text: string): string {
  if (/^[\w@%+:,./-]+$/.test(text)) return text;
  if (text === shown(text)) return `'${text.replaceAll("'", "'\\''")}'`;
  const octal = Array.from(Buffer.from(text), (byte) =>
    /[a-z ]/i.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : `\\${byte.toString(8).padStart(3, "0")}`,
  ).join("");
  // Substitution drops line breaks at the end. `$'…'` keeps them, but dash lacks it.
  return text.endsWith("\n") ? `$'${octal}'` : `"$(printf '${octal}')"`;
}

/** A format's text without the quotes that `parseFormat` does not need. */
export function withoutQuotes(format: string): string {
  return format.replace(/"((?:[^"\\]|\\.)*)"/g, (quoted, word) => (/^[\w.]+$/.test(word) ? word : quoted));
}

/** The flags for some of the library's options. */
export function optionFlags(options: object = {}): string[] {
  return Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, `${value}`]));
}

export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A spreadsheet takes a cell that starts with one of these signs for a formula, unless a `'` comes first. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;
const NEEDS_QUOTES = /^$|[",;\t\r\n]/;

/** Whether a text, alone on a line, is the same to a reader of lines and to a reader of CSV, and is no formula. */
export const isPlainLine = (text: string): boolean => !FORMULA.test(text) && !NEEDS_QUOTES.test(text);

/** A text's own leading `'` gets one too, so that taking one off always gives the text back. */
export function csvText(text: string): string {
  const inert = FORMULA.test(text) || text.startsWith("'") ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
