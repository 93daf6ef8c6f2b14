// Finds each public signature in the built declarations, with its doc comment.
import { getJSDocTags, getTextOfJSDocComment } from "typescript/ast";
import { SignatureKind, SymbolFlags } from "typescript/sync";
import { compile, ENTRY_POINTS } from "./compiler.js";

/** Tells a declaration from all others, in any program. */
export const placeOf = (node) => `${node.getSourceFile().fileName}:${node.pos}`;

function describeSignature(name, signature, overload, overloads) {
  const node = signature.declaration.resolve();
  // A member that is a function has its comment on the property.
  const host = node.jsDoc ? node : node.parent;
  const tags = (wanted) =>
    getJSDocTags(host)
      .filter(({ tagName }) => tagName.text === wanted)
      .map(({ comment }) => getTextOfJSDocComment(comment) ?? "");
  return {
    title: overloads.length > 1 ? `${name}, overload ${overload + 1}` : name,
    place: placeOf(node),
    description: getTextOfJSDocComment(host.jsDoc?.at(-1)?.comment) ?? "",
    throws: tags("throws"),
    examples: tags("example"),
  };
}

function findSignatures({ checker, files }) {
  const signaturesOf = (name, symbol) =>
    [SignatureKind.Call, SignatureKind.Construct].flatMap((kind) =>
      checker
        .getSignaturesOfType(checker.getTypeOfSymbol(symbol), kind)
        .map((signature, at, all) => describeSignature(name, signature, at, all)),
    );
  const isOurs = ({ declarations }) => declarations.some(({ path }) => !path.includes("/node_modules/"));
  const methodsOf = (symbol) =>
    checker
      .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
      .filter(isOurs)
      .flatMap((member) => signaturesOf(`${symbol.name}.${member.name}`, member));

  return files
    .flatMap((file) => checker.getExportsOfModule(checker.getSymbolOfSourceFile(file)))
    .map((symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
    .flatMap((symbol) => {
      if (symbol.flags & SymbolFlags.Value) return signaturesOf(symbol.name, symbol);
      // The functions in other interfaces are the caller's own.
      return ["Codec", "Column"].includes(symbol.name) ? methodsOf(symbol) : [];
    });
}

export const SIGNATURES = compile(
  "signatures",
  ENTRY_POINTS.map((entry) => `export * from "${entry}";`),
  findSignatures,
);
