// Puts a CommonJS twin beside each built module and declaration. Jest cannot require ES modules, so
// without them a CommonJS application could not test its components.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const ROOT = 'dist/libs';
const compilerOptions = { module: 'CommonJS', target: 'ES2023', esModuleInterop: true };

const toTwins = (code) =>
  code.replace(/(\bfrom |\bimport ?\(?)(['"])(\.{1,2}\/[^'"]+)\.js\2/g, '$1$2$3.cjs$2');

for (const name of readdirSync(ROOT, { recursive: true }).filter((each) =>
  /\.(js|d\.ts)$/.test(each),
)) {
  const file = join(ROOT, name);
  const code = toTwins(readFileSync(file, 'utf8')).replace(/^\/\/# sourceMappingURL=.*/m, '');
  if (name.endsWith('.d.ts')) writeFileSync(file.replace(/ts$/, 'cts'), code);
  else {
    const withUrl = code.replaceAll(
      'import.meta.url',
      "require('node:url').pathToFileURL(__filename).href",
    );
    writeFileSync(
      file.replace(/js$/, 'cjs'),
      ts.transpileModule(withUrl, { compilerOptions }).outputText,
    );
  }
}
