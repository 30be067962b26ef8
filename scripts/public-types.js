// Compares the built package's public types with their snapshot; with --update, writes it.
// It also demands a doc comment of each export.
import { readFileSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import ts from 'typescript';

const SNAPSHOT = 'test/public-types.txt';

const { name: PACKAGE, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(exports).flatMap(([path, target]) =>
  target.default ? [[PACKAGE + path.slice(1), target.default.replace(/js$/, 'd.ts')]] : [],
);
const program = ts.createProgram(
  entries.map(([, file]) => file),
  { module: ts.ModuleKind.NodeNext, skipLibCheck: true },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const isOwn = (node) => relative('.', node.getSourceFile().fileName).startsWith('dist');

/** Without its private members. The build has left out those marked `@internal`. */
function publicPart(declaration) {
  if (ts.isVariableDeclaration(declaration)) return declaration.parent.parent;
  if (!ts.isClassDeclaration(declaration) && !ts.isInterfaceDeclaration(declaration))
    return declaration;
  const { modifiers, name, typeParameters, heritageClauses } = declaration;
  const members = declaration.members.filter(
    (member) =>
      !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) &&
      !member.name?.getText().startsWith('#'),
  );
  const create = ts.isClassDeclaration(declaration)
    ? ts.factory.createClassDeclaration
    : ts.factory.createInterfaceDeclaration;
  return create(modifiers, name, typeParameters, heritageClauses, members);
}

const undocumented = [];
const reached = new Set();
const lists = entries.map(([entry, file]) => {
  const symbols = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(file)),
  );
  for (const symbol of symbols) {
    reached.add(resolved(symbol));
    if (resolved(symbol).getDocumentationComment(checker).length === 0)
      undocumented.push(`${symbol.name} of ${entry}`);
  }
  return `// ${entry}\n${symbols
    .map(({ name }) => name)
    .sort()
    .join('\n')}`;
});

// What an export refers to is public too, although it has no name to import.
const declarations = [];
for (const symbol of reached) {
  for (const declaration of (symbol.declarations ?? []).filter(
    (node) => isOwn(node) && !ts.isTypeParameterDeclaration(node),
  )) {
    const part = publicPart(declaration);
    declarations.push([
      symbol.name,
      printer.printNode(ts.EmitHint.Unspecified, part, declaration.getSourceFile()),
    ]);
    (function visit(node) {
      const name =
        node.typeName ??
        node.exprName ??
        node.qualifier ??
        (ts.isExpressionWithTypeArguments(node) && node.expression);
      const found =
        name && checker.getSymbolAtLocation(ts.isQualifiedName(name) ? name.left : name);
      if (found) reached.add(resolved(found));
      ts.forEachChild(node, visit);
    })(part);
  }
}

const sorted = declarations.sort(
  ([a, first], [b, second]) => a.localeCompare(b, 'en') || first.localeCompare(second, 'en'),
);
const text = `${[...lists, '// Declarations', ...sorted.map(([, code]) => code.replace(/^(export )?(declare )?/, ''))].join('\n\n')}\n`;
if (process.argv.includes('--update')) writeFileSync(SNAPSHOT, text);

const problems = undocumented.map((name) => `${name} has no doc comment.`);
if (readFileSync(SNAPSHOT, 'utf8') !== text)
  problems.push(
    `The public types differ from ${SNAPSHOT}. Run "node scripts/public-types.js --update", and check in the diff that no program can break.`,
  );
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
