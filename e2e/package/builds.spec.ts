// The manual's own commands and snippets, and an app that uses every entry, in each way of building a page.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, appTest as test } from '../support/fixtures.ts';
import { downloaded, exr, geotiff } from '../support/formats.ts';
import { boxGltf } from '../support/samples.ts';
import { BODY, Consumer, expectSnowing, tool } from './consumer.ts';
import { snippetWith } from './snippets.ts';

/** The other tests run the revision in package-lock.json. */
const OLDEST_THREE = 'three@0.183';
const TOOLS = [
  'esbuild@0.28',
  'webpack@5',
  'webpack-cli@7',
  'next@16',
  'react@19',
  'react-dom@19',
  '@react-three/fiber@9',
  OLDEST_THREE,
];

/** Each of its steps loads some part on demand. */
const EVERY_ENTRY = `import { createSnow } from 'webgpu-snow';
import { createSnowLayer } from 'webgpu-snow/layer';
import { snowOnPage } from 'webgpu-snow/page';
import { createThreeSnow } from 'webgpu-snow/three';
import { WebGLRenderer } from 'three';
import * as THREE from 'three/webgpu';

globalThis.useEveryEntry = async ({ models, lands }) => {
  const snow = await createSnow(document.createElement('canvas'), { scene: 'flakes', autoplay: false, flakes: { count: 999 }, emitters: [{}] });
  for (const model of models) await snow.load('vehicle', new Blob([model]));
  for (const land of lands) await snow.load('heightmap', new Blob([land]));
  await snow.load('scene', new Blob(['{ "version": 1, "scene": "postcard" }']));
  const { data } = await snow.capture();

  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const layer = await createSnowLayer({ device, colorFormat: 'rgba8unorm' });
  const context = new OffscreenCanvas(64, 64).getContext('webgpu');
  context.configure({ device, format: 'rgba8unorm' });
  const depth = device.createTexture({ size: [64, 64], format: 'depth32float', usage: GPUTextureUsage.TEXTURE_BINDING });
  const [viewMatrix, projectionMatrix] = [[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, -1, 0, 0, 0.1, 0]];
  const encoder = device.createCommandEncoder();
  layer.record(encoder, { color: context.getCurrentTexture(), depth, viewMatrix, projectionMatrix, dt: 0.1 });
  device.queue.submit([encoder.finish()]);
  const pen = new OffscreenCanvas(64, 64).getContext('2d');
  pen.drawImage(context.canvas, 0, 0);

  const renderer = new THREE.WebGPURenderer();
  const scene = new THREE.Scene().add(new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial({ color: 'black' })));
  const winter = await createThreeSnow(renderer, scene, new THREE.PerspectiveCamera().translateY(2).rotateX(-1.57), { flakes: { count: 0 }, emitters: [{ rate: 0 }] });
  winter.render(0.1);
  const lying = new OffscreenCanvas(8, 8).getContext('2d');
  lying.drawImage(renderer.domElement, 0, 0, 8, 8);
  winter.destroy();

  const onWebGl = [];
  for (const other of [new WebGLRenderer(), new THREE.WebGPURenderer({ forceWebGL: true })]) {
    const lighter = await createThreeSnow(other, scene, new THREE.PerspectiveCamera().translateY(2).rotateX(-1.57));
    lighter.render(0.1);
    const coat = new OffscreenCanvas(8, 8).getContext('2d');
    coat.drawImage(other.domElement, 0, 0, 8, 8);
    onWebGl.push(coat.getImageData(4, 4, 1, 1).data[1] > 150);
    lighter.destroy();
  }

  const leaves = snowOnPage({ images: ['♥'] });
  await leaves.ready;
  leaves.destroy();
  // Chromium's software GPU can hang if it collects these while another device is at work.
  globalThis.kept = [snow, device, layer, context, renderer, pen, lying, winter, depth];
  const isLit = (pixels) => pixels.some((value, at) => at % 4 === 1 && value > 30);
  return [snow.options.scene, isLit(data), isLit(pen.getImageData(0, 0, 64, 64).data), isLit(lying.getImageData(0, 0, 8, 8).data) && onWebGl.every(Boolean)];
};`;

/** React has no build for an import map. */
const FIBER_ENTRY = `
import { createRoot } from '@react-three/fiber';
import { createElement } from 'react';
import { Snow } from 'webgpu-snow/fiber';

globalThis.useFiber = async () => {
  const root = createRoot(document.createElement('canvas'));
  await root.configure({ gl: (props) => new THREE.WebGPURenderer(props).init(), size: { width: 32, height: 32, top: 0, left: 0 } });
  const snow = await new Promise((resolve) => root.render(createElement(Snow, { flakes: { count: 7 }, ref: (made) => void (made && resolve(made)) })));
  root.unmount();
  return snow.options.flakes.count;
};`;

let consumer: Consumer;

test.use({ viewport: { width: 400, height: 300 } });
test.beforeAll(() => {
  test.setTimeout(600_000);
  consumer = new Consumer();
  consumer.install(consumer.pack(), ...TOOLS);
  consumer.write('every.js', EVERY_ENTRY + FIBER_ENTRY);
  consumer.write('main.js', `import './every.js';\n${snippetWith('await snow.set')}`);
});
test.afterEach(() => consumer.server?.close());
test.afterAll(() => consumer.remove());

async function expectWorking(page, url, bundled = true) {
  await page.goto(url);
  await expectSnowing(page);
  // The flakes, and the pile on the card.
  await expect(page.locator('[aria-hidden] > canvas')).toHaveCount(2);
  const models = [await boxGltf({ compression: 'draco' }), await boxGltf({ compression: 'meshopt' })];
  const lands = [downloaded({ 'a.tif': geotiff(9, 9, Math.hypot, { tile: 16 }) }), exr(4, 4, (x) => x)];
  expect(await page.evaluate((files) => useEveryEntry(files), { models, lands })).toEqual([
    'postcard',
    true,
    true,
    true,
  ]);
  if (bundled) expect(await page.evaluate(() => useFiber())).toBe(7);
}

const pageWith = (markup) =>
  `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">${BODY}${markup}`;

for (const command of snippetWith('npx esbuild').trim().split('\n')) {
  test(command, async ({ page }) => {
    const [, name, ...args] = command.split(' ');
    const html = pageWith('<script type="module" src="./main.js"></script>');
    const dist = join(consumer.app, 'dist');
    rmSync(dist, { recursive: true, force: true });
    consumer.write('index.html', html);
    tool(consumer.app, name, ...args);
    expect(readdirSync(dist, { recursive: true }).length).toBeGreaterThan(20);
    if (name !== 'vite')
      consumer.write('dist/index.html', name === 'webpack' ? html.replace('type="module"', 'defer') : html);
    await expectWorking(page, await consumer.host(dist));
  });
}

test('esbuild makes one plain script of it, and webpack a development build', async ({ page }) => {
  consumer.write(
    'plain.js',
    "import './every.js'; import { snowOnPage } from 'webgpu-snow/page'; snowOnPage({ pile: '.card' });",
  );
  tool(consumer.app, 'esbuild', 'plain.js', '--bundle', '--outfile=plain/one.js');
  tool(consumer.app, 'webpack', '--mode', 'development', '--entry', './plain.js', '--output-path', 'plain');
  for (const name of ['one', 'main'])
    consumer.write(`plain/${name}.html`, pageWith(`<script src="${name}.js"></script>`));
  const url = await consumer.host(join(consumer.app, 'plain'));
  for (const name of ['one', 'main']) await expectWorking(page, `${url}${name}.html`);
});

test('an import map, with no bundler', async ({ page }) => {
  const site = join(consumer.app, 'mapped');
  consumer.write(
    'mapped/index.html',
    pageWith(
      `${snippetWith('importmap')}<script type="module">${EVERY_ENTRY.replace("from 'three'", "from '/three/build/three.module.js'")}</script>`,
    ),
  );
  cpSync(join(consumer.app, 'node_modules/webgpu-snow/dist'), join(site, 'dist'), { recursive: true });
  cpSync(join(consumer.app, 'node_modules/three/build'), join(site, 'three/build'), { recursive: true });
  await expectWorking(page, await consumer.host(site), false);
});

test('Next.js, with the page rendered on the server', async ({ page }) => {
  test.slow();
  const markup = JSON.stringify(BODY);
  consumer.write('app/snow.js', `${snippetWith("'use client'")}import '../every.js';`);
  consumer.write(
    'app/layout.js',
    'export default ({ children }) => <html><head><link rel="icon" href="data:," /></head><body>{children}</body></html>;',
  );
  consumer.write(
    'app/page.js',
    `import Snow from './snow.js';
    export const dynamic = 'force-dynamic';
    export default () => <><div dangerouslySetInnerHTML={{ __html: ${markup} }} /><Snow /></>;`,
  );
  tool(consumer.app, 'next', 'build');
  const start = ['node_modules/next/dist/bin/next', 'start', '--hostname', '127.0.0.1', '--port', '0'];
  const server = spawn(process.execPath, start, {
    cwd: consumer.app,
    env: { ...process.env, NEXT_TELEMETRY_DISABLED: '1' },
  });
  try {
    let output = '';
    server.stdout.on('data', (chunk) => {
      output += chunk;
    });
    await expect.poll(() => output).toMatch(/Ready/);
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(output);
    expect(await (await fetch(url)).text()).toContain('class="card"');
    await expectWorking(page, url);
  } finally {
    server.kill();
    await once(server, 'exit');
  }
});
