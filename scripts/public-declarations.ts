// `tsc` declares all that a file exports, and most of that is for the package's own use. This keeps only the
// statements that an entry point's exports refer to, each with its doc comment.
import { posix } from "node:path";
import { parseAst } from "rolldown/parseAst";

type Statement = ReturnType<typeof parseAst>["body"][number];

/** A name in a statement. `from` is the module that it is taken from, if that is another. */
interface Reference {
  name: string;
  from?: string;
}

/** One name that a statement gives to its file. A function has one of these for each overload. */
interface Binding {
  name: string;
  statement: Statement;
  references: Reference[];
  /** Where the statement is a list of imports or exports, the text of this one. */
  listed?: string;
  isNeeded?: boolean;
}

/** Keys and the names of parameters refer to nothing. */
function referencesIn(node: unknown): Reference[] {
  if (typeof node !== "object" || node === null) return [];
  const { type, name, source, qualifier, typeAnnotation, key, computed, ...rest } = node as Record<string, never>;
  if (type === "Identifier") return typeAnnotation ? referencesIn(typeAnnotation) : [{ name }];
  const inner = [typeAnnotation, computed && key, ...Object.values(rest)].flatMap(referencesIn);
  if (type !== "TSImportType") return inner;
  return [{ name: referencesIn(qualifier)[0].name, from: (source as { value: string }).value }, ...inner];
}

function bindingsOf(statement: Statement, text: string): Binding[] {
  const unknown = () => new Error(`The build cannot prune this: ${text.slice(statement.start, statement.end)}`);
  const nameOf = (node: unknown): string => {
    const { name } = (node ?? {}) as { name?: string };
    if (name === undefined) throw unknown();
    return name;
  };
  const declared = ("declaration" in statement && statement.declaration) || statement;
  if ("specifiers" in declared) {
    return declared.specifiers.map((item) => {
      const [name, origin] =
        "exported" in item ? [item.exported, item.local] : [item.local, "imported" in item && item.imported];
      const references = [{ name: nameOf(origin), from: declared.source?.value }];
      return { name: nameOf(name), statement, references, listed: text.slice(item.start, item.end) };
    });
  }
  const parts = "declarations" in declared ? declared.declarations : [declared];
  return parts.map((part) => ({
    name: nameOf("id" in part && part.id),
    statement,
    references: referencesIn(declared),
  }));
}

function parse(text: string) {
  const statements = parseAst(text, { lang: "dts" }).body;
  return { text, statements, bindings: statements.flatMap((statement) => bindingsOf(statement, text)) };
}

function print({ text, statements, bindings }: ReturnType<typeof parse>): string {
  const kept = statements.map((statement, index) => {
    const own = bindings.filter((binding) => binding.statement === statement);
    const needed = own.filter(({ isNeeded }) => isNeeded);
    // `export {}` binds nothing, and keeps the file's other declarations private.
    if (own.length > 0 && needed.length === 0) return "";
    const comments = text.slice(statements[index - 1]?.end ?? 0, statement.start);
    const code = text.slice(statement.start, statement.end);
    if (needed[0]?.listed === undefined) return comments + code;
    return comments + code.replace(/\{[^}]*\}/, () => `{ ${needed.map(({ listed }) => listed).join(", ")} }`);
  });
  return `${kept.join("").trimStart()}\n`;
}

/** The text of each file that is needed. A file is named by its path without the ending, with forward slashes. */
export function publicDeclarations(entries: string[], read: (file: string) => string): Map<string, string> {
  const files = new Map<string, ReturnType<typeof parse>>();

  function bindingsIn(file: string): Binding[] {
    const parsed = files.get(file) ?? parse(read(file));
    files.set(file, parsed);
    return parsed.bindings;
  }

  function need(file: string, name: string): void {
    for (const binding of bindingsIn(file)) {
      if (binding.name !== name || binding.isNeeded) continue;
      binding.isNeeded = true;
      for (const { name, from } of binding.references) {
        need(from === undefined ? file : posix.join(posix.dirname(file), from.replace(/\.js$/, "")), name);
      }
    }
  }

  for (const entry of entries) {
    for (const { name, statement } of bindingsIn(entry)) if (statement.type.startsWith("Export")) need(entry, name);
  }
  return new Map(Array.from(files, ([file, parsed]) => [file, print(parsed)]));
}
