// Compiles each kernel in an assembly/ folder to WebAssembly, and embeds it in a module beside the folder.
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const kernels = readdirSync('src', { recursive: true }).filter((file) => /\bassembly[\\/].*\.ts$/.test(file));

for (const kernel of kernels) {
  const [source, file] = [join('src', kernel), basename(kernel)];
  const target = join(source, '../..', file.replace(/\.ts$/, '.generated.ts'));
  if (existsSync(target) && statSync(target).mtimeMs > statSync(source).mtimeMs) continue;
  const { default: asc } = await import('assemblyscript/asc');
  const { error, stderr, binary } = await asc.compileString(readFileSync(source, 'utf8'), {
    optimizeLevel: 3,
    enable: ['simd'],
    runtime: 'stub',
    noAssert: true,
  });
  if (error) throw new Error(`${source}\n${stderr}`);
  writeFileSync(
    target,
    `// Compiled from assembly/${file} by the build.\nexport const WASM_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}
