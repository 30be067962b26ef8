// Compiles each TypeScript sample of the manual against the built package. A sample gets the imports
// that it lacks and, if it is a fragment, the first surrounding in which it parses.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';

const FOLDER = resolve('test/docs');
const OPTIONS = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  experimentalDecorators: true,
  skipLibCheck: true,
  noEmit: true,
  types: ['node', 'jest'],
};
const LIBRARIES = [
  '',
  '/data',
  '/widgets',
  '/direct',
  '/autocrud',
  '/stores',
  '/testing',
  '/client',
].map((entry) => `nestjs-ext-components${entry}`);
const MODULES = [
  './given.js',
  ...LIBRARIES,
  '@nestjs/common',
  '@nestjs/testing',
  '@nestjs/typeorm',
  'class-validator',
  'typeorm',
];

function surrounded(code) {
  const base = /this\.(server|openTab)|override routes/.test(code) ? 'ClientHost' : 'Host';
  const method = `class Sample extends ${base} { async sample(config: ExtConfig) {${code}} }`;
  const candidates = [
    ...(/^(const .*)?(await )?\b(this|config)\.|^const .*\bthis\./m.test(code) ? [method] : []),
    code,
    `class Sample extends ${base} {${code}}`,
    `const sample: DatasetOptions<Book, string> = {${code}};`,
    `const sample: ExtConfig = ${code};`,
  ];
  const parses = (text) =>
    ts.createSourceFile('a.ts', text, OPTIONS.target).parseDiagnostics.length === 0;
  return /^computed:/.test(code) ? candidates.at(-2) : (candidates.find(parses) ?? code);
}

function compile(files) {
  const host = ts.createCompilerHost(OPTIONS);
  const { fileExists, readFile } = host;
  Object.assign(host, {
    fileExists: (name) => files.has(name) || fileExists(name),
    readFile: (name) => files.get(name) ?? readFile(name),
  });
  return ts.createProgram([...files.keys()], OPTIONS, host);
}

/** The module that each name comes from. */
function origins() {
  const file = `${FOLDER}/all.ts`;
  const program = compile(new Map([[file, MODULES.map((name) => `import '${name}';`).join('\n')]]));
  const checker = program.getTypeChecker();
  const exported = program
    .getSourceFile(file)
    .statements.flatMap(({ moduleSpecifier }) =>
      checker
        .getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier))
        .map(({ name }) => [name, moduleSpecifier.text]),
    );
  return new Map(exported.reverse());
}

const known = origins();
const files = new Map([[`${FOLDER}/orders.component.ts`, "export { Orders } from './given.js';"]]);
const places = new Map();
for (const page of [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]) {
  const text = readFileSync(page, 'utf8');
  for (const { 1: code, index } of text.matchAll(/^```ts\n(.*?)^```/gms)) {
    const body = surrounded(code);
    const own = [
      ...body.matchAll(
        /^(?:export )?(?:class|const|interface) (\w+)|^import (?:type )?\{([^}]*)\}|^const \{([^}]*)\}/gm,
      ),
    ].flatMap((match) => match.slice(1).join(' ').match(/\w+/g));
    const lacking = [...new Set(body.match(/\b\w+\b/g))].filter(
      (name) => known.has(name) && !own.includes(name),
    );
    // A sample that names its file can be imported by the others.
    const file = `${FOLDER}/${/^\/\/ src\/(\S+\.ts)/.exec(code)?.[1] ?? `sample-${files.size}.ts`}`;
    files.set(
      file,
      `${lacking.map((name) => `import { ${name} } from '${known.get(name)}';`).join(' ')}\n${body}\nexport {};`,
    );
    places.set(file, [page, text.slice(0, index).split('\n').length]);
  }
}

const problems = ts.getPreEmitDiagnostics(compile(files));
for (const { file, start, messageText } of problems) {
  const [page, line] = places.get(file?.fileName) ?? [file?.fileName, 1];
  console.error(
    `${page}:${line + (file?.getLineAndCharacterOfPosition(start).line ?? 0)} ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
  );
}
console.log(`${files.size} samples, ${problems.length} problems`);
process.exitCode = problems.length > 0 ? 1 : 0;
