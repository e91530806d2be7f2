// Bundles the script and the style of each page, and embeds them in a module beside its browser/ folder.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const PAGES = ['src/plugins/output/report', 'src/apps/review', 'src/apps/fit'];

const CREDIT = '/* Includes uPlot (MIT, Leon Sorokin) and parts of D3 (ISC, Mike Bostock). */';

async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: 'es2023',
    banner: { js: CREDIT },
  });
  return JSON.stringify(outputFiles[0].text);
}

for (const page of PAGES) {
  const [script, style] = await Promise.all(['main.ts', 'style.css'].map((file) => bundle(`${page}/browser/${file}`)));
  writeFileSync(
    `${page}/bundle.generated.ts`,
    `// Bundled from browser/ by the build.\nexport const SCRIPT: string = ${script};\nexport const STYLE: string = ${style};\n`,
  );
}
