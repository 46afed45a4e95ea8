import { defineConfig } from 'vitest/config';
import { wgsl } from './wgsl/plugin.ts';

const PAGES = ['index.html', 'docs/examples/page.html', 'docs/examples/three.html'];

export default defineConfig({
  base: './',
  plugins: [wgsl()],
  optimizeDeps: { entries: [...PAGES, 'e2e/support/blank.html'] },
  // The large chunks are the benchmark's peers, which load on demand.
  build: { outDir: 'site', chunkSizeWarningLimit: 2000, rolldownOptions: { input: PAGES } },
  test: { include: ['{src,wgsl,e2e}/**/*.test.ts'] },
});
