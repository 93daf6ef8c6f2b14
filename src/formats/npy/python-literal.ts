// The part of Python's literals that a .npy header is written in: strings, whole numbers, True, False, and tuples,
// lists and dictionaries of those.
export type Literal = string | number | boolean | Tuple | Literal[] | Map<Literal, Literal>;

export class Tuple {
  constructor(readonly items: readonly Literal[]) {}
}

const DEEPEST = 32;
/** Python 2 writes `u'a'` and `3L`. */
const TOKEN = /\s*(?:u?('(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")|(\d+)L?|(True|False)|([^\s]?))/y;
const ESCAPES: Record<string, string> = { "\\": "\\", "'": "'", '"': '"', n: "\n", r: "\r", t: "\t" };

/** `undefined` if the text is no such literal, nests too deep, or repeats a key. */
export function readLiteral(text: string): Literal | undefined {
  let end = 0;
  let token: RegExpExecArray;
  function advance(): void {
    TOKEN.lastIndex = end;
    token = TOKEN.exec(text) as RegExpExecArray;
    end = TOKEN.lastIndex;
  }
  function take(sign: string): boolean {
    if (token[4] !== sign) return false;
    advance();
    return true;
  }
  function need(condition: boolean): void {
    if (!condition) throw new SyntaxError();
  }
  /** Returns whether a comma came. */
  function eachUpTo(close: string, item: () => void): boolean {
    let hasComma = false;
    while (!take(close)) {
      item();
      if (take(",")) hasComma = true;
      else need(token[4] === close);
    }
    return hasComma;
  }
  function literal(depth: number): Literal {
    need(depth <= DEEPEST);
    const items: Literal[] = [];
    const next = () => items.push(literal(depth + 1));
    if (take("[")) {
      eachUpTo("]", next);
      return items;
    }
    // `(3)` is no tuple.
    if (take("(")) return eachUpTo(")", next) || items.length === 0 ? new Tuple(items) : items[0];
    if (take("{")) {
      const entries = new Map<Literal, Literal>();
      eachUpTo("}", () => {
        const key = literal(depth + 1);
        need(take(":") && !entries.has(key));
        entries.set(key, literal(depth + 1));
      });
      return entries;
    }
    const { 1: quoted, 2: digits, 3: flag, 4: sign } = token;
    need(sign === undefined);
    advance();
    if (quoted === undefined) return flag ? flag === "True" : Number(digits);
    return quoted
      .slice(1, -1)
      .replace(/\\(?:x([\da-f]{2})|u([\da-f]{4})|U(00(?:0.|10)[\da-f]{4})|(.))/g, (_, x, u, wide, plain) => {
        const code = Number(`0x${x ?? u ?? wide}`);
        need(plain === undefined ? code >= 0 : plain in ESCAPES);
        return plain === undefined ? String.fromCodePoint(code) : ESCAPES[plain];
      });
  }

  try {
    advance();
    const whole = literal(0);
    return take("") ? whole : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** As Python's `repr` writes a string. */
export function stringLiteral(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(/[\\'\p{C}\p{Z}]/gu, (character) => {
    if (character === " " || (character === "'" && quote === '"')) return character;
    const [letter] = Object.entries(ESCAPES).find(([, meant]) => meant === character) ?? [];
    const digits = (character.codePointAt(0) as number).toString(16);
    const [mark, width] = digits.length <= 2 ? ["x", 2] : digits.length <= 4 ? ["u", 4] : ["U", 8];
    return `\\${letter ?? mark + digits.padStart(width, "0")}`;
  });
  return quote + escaped + quote;
}

export const tupleLiteral = (items: readonly unknown[]): string =>
  `(${items.join(", ")}${items.length === 1 ? "," : ""})`;
