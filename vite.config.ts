import { defineConfig } from 'vitest/config';
import { wgsl } from './wgsl/plugin.ts';

const PAGES = [
  'index.html',
  'docs/examples/page.html',
  'docs/examples/three.html',
  'docs/examples/babylon.html',
];

export default defineConfig({
  base: './',
  plugins: [wgsl()],
  optimizeDeps: { entries: [...PAGES, 'e2e/support/{blank.html,fiber.ts,three.ts,traa.ts}'] },
  // The large chunks are the benchmark's peers, which load on demand.
  build: {
    outDir: 'site',
    chunkSizeWarningLimit: 2000,
    rolldownOptions: {
      input: PAGES,
      // The glTF libraries import Node's modules only when they run in Node.
      onLog: (level, log, report) => {
        if (!/externalized.*(?:draco3dgltf|gltf-transform)/.test(log.message)) report(level, log);
      },
    },
  },
  // The style test reads every shader, which takes several seconds on a busy machine.
  test: { include: ['{src,wgsl,e2e}/**/*.test.ts'], testTimeout: 30_000 },
});
