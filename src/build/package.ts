// Builds the npm package into dist/.
import { execSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { type BuildOptions, build, type Plugin, runnerImport } from 'vite';
import { wgsl } from '../../wgsl/plugin.ts';

/** Draco's decoder tests for Node. Left in, these globals would be shimmed by a user's bundler, which webpack does only in part. */
const NO_NODE = {
  __filename: 'undefined',
  __dirname: 'undefined',
  process: 'undefined',
  'globalThis.process': 'undefined',
};
/** The zip library reads `import.meta.url`, for workers that are not used. A classic script has no `import.meta`. */
const define = { ...NO_NODE, 'import.meta.url': 'undefined' };

/** Its licence asks that whoever gets the minified code is told where the source is. */
const MEDIABUNNY_SOURCE = `
## The source of Mediabunny

Mediabunny is bundled unchanged but for minifying, under the Mozilla Public License 2.0. Its source is at
https://github.com/Vanilagy/mediabunny, and in the folder \`src\` of the npm package \`mediabunny\`, of the version named above.
`;

/** The same decoder is shipped as text too, for its worker, which `define` does not reach. */
const textWithoutNode: Plugin = {
  name: 'text-without-node',
  transform: (code, id) =>
    id.endsWith('?raw') ? code.replace(/require\(\\"node:\w+\\"\)/g, 'undefined') : undefined,
};

const bundle = (options: BuildOptions): Promise<unknown> =>
  build({ configFile: false, logLevel: 'error', plugins: [wgsl(), textWithoutNode], define, build: options });

await bundle({
  lib: {
    entry: {
      index: 'src/index.ts',
      page: 'src/page/index.ts',
      layer: 'src/layer/index.ts',
      three: 'src/three/index.ts',
      fiber: 'src/fiber/index.ts',
    },
    formats: ['es'],
  },
  license: { fileName: 'bundled-licenses.md' },
  // Every library but the host's own is bundled and all is minified, so an import map needs one line for an entry, and loads no more than a build.
  rolldownOptions: { output: { minify: true }, external: ['three/webgpu', 'react', '@react-three/fiber'] },
});
await bundle({
  lib: { entry: 'src/page/script.ts', formats: ['iife'], name: 'WebGpuSnow', fileName: () => 'snow-fall.js' },
  license: { fileName: 'snow-fall-licenses.md' },
  rolldownOptions: { output: { generatedCode: { symbols: false } } },
  emptyOutDir: false,
});
appendFileSync('dist/bundled-licenses.md', MEDIABUNNY_SOURCE);

execSync('tsc -p tsconfig.package.json', { stdio: ['ignore', 2, 2] });

// The options import shaders' constants, which Node cannot load without the plugin.
const { module } = await runnerImport<typeof import('./describe-options.ts')>(
  './src/build/describe-options.ts',
  {
    configFile: false,
    logLevel: 'error',
    plugins: [wgsl()],
  },
);
module.describeOptions();
