// The public API as text: every export of an entry point, and every type of ours that those mention.
import { resolve } from 'node:path';
import ts from 'typescript';

/** Types that `known` lists are left to the page that has them. */
export function apiReport(path, known = new Set()) {
  const entry = resolve(path);
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter();
  const target = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exportsOf = (module) =>
    checker
      .getExportsOfModule(module)
      .flatMap((symbol) => (target(symbol).flags & ts.SymbolFlags.ValueModule ? [] : [[target(symbol), symbol.name]]));
  const names = new Map(exportsOf(checker.getSymbolAtLocation(program.getSourceFile(entry))));

  const isOurs = ({ parent }) =>
    parent && ts.isSourceFile(parent) && resolve(parent.fileName).startsWith(resolve('dist'));
  const follow = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && !known.has(node.text) && !names.has(target(symbol)) && target(symbol).declarations?.some(isOurs))
      names.set(target(symbol), `${node.text} (not exported)`);
    ts.forEachChild(node, follow);
  };
  const sections = [];
  for (const [symbol, name] of names) {
    symbol.declarations.forEach(follow);
    const text = symbol.declarations
      .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
      .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
      .join('\n');
    known.add(symbol.name);
    sections.push(`// ${name}\n${text.replace(/^(export )?(declare )?/gm, '')}`);
  }
  return sections.sort().join('\n\n');
}
