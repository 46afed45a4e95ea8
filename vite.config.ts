import { defineConfig } from 'vitest/config';
import manifest from './package.json' with { type: 'json' };
import { wgsl } from './wgsl/plugin.ts';

export default defineConfig(({ mode }) => ({
  base: './',
  plugins: [wgsl()],
  build:
    mode === 'package'
      ? {
          lib: { entry: { index: 'src/index.ts' }, formats: ['es'] },
          rolldownOptions: { external: Object.keys(manifest.dependencies) },
        }
      : { outDir: 'site' },
  test: { include: ['{src,wgsl,e2e}/**/*.test.ts'] },
}));
