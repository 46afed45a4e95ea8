import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Ajv from 'ajv';
import { optionsFromQuery } from '../../src/app/link.ts';
import { resultsFromJson, resultsToJson } from '../../src/bench/results.ts';
import { withDefaults } from '../../src/scenes/common/catalog.ts';
import { hideWebGpu } from '../support/devices.ts';
import { expect, appTest as test } from '../support/fixtures.ts';
import { boxGltf, CUBE_OBJ } from '../support/samples.ts';
import { Consumer, expectSnowing, run, tool } from './consumer.ts';
import { SNIPPETS, snippetWith } from './snippets.ts';

/** Those that are not for Vite are run by builds.spec.ts. */
const PAGES = SNIPPETS.filter(
  ({ fileName, language, code }) => !fileName && language !== 'sh' && !code.includes('importmap'),
);

const README_THREE = PAGES.find(({ code }) => code.startsWith('import { createThreeSnow }'));
const FIBER = PAGES.find(({ code }) => code.includes('<Snow '));

let consumer: Consumer;
let [tarball, installed, url] = ['', '', ''];

test.use({ viewport: { width: 400, height: 300 } });
test.beforeAll(async () => {
  consumer = new Consumer();
  tarball = consumer.pack();
  consumer.install(tarball);
  installed = join(consumer.app, 'node_modules/webgpu-snow');
  for (const { fileName, code } of SNIPPETS) if (fileName) consumer.write(fileName, code);
  // The README's lines go on from a scene that the reader has: the one that the manual sets up.
  const sceneSetup = snippetWith('createThreeSnow(').replace(/^.*(createThreeSnow|snow\.render).*$/gm, '');
  for (const { name, language, code } of PAGES)
    consumer.addPage(
      name,
      language,
      code.startsWith('import { createThreeSnow }') ? sceneSetup + code : code,
    );
  const classicSetup = sceneSetup
    .replace("'three/webgpu'", "'three'")
    .replace('WebGPURenderer', 'WebGLRenderer');
  consumer.addPage('classic-three', 'js', classicSetup + README_THREE.code);
  consumer.addPage('classic-fiber', 'jsx', FIBER.code.replace(/ gl=\{.*\}>/, '>'));
  consumer.addPage('default', 'js', "import { snowOnPage } from 'webgpu-snow/page'; snowOnPage();");
  consumer.addPage(
    'library',
    'js',
    "import { createSnow } from 'webgpu-snow'; window.createSnow = createSnow;",
  );
  consumer.write('released.mts', readFileSync('e2e/package/released/program.ts', 'utf8'));
  consumer.addPage('released', 'js', "import * as program from './released.mts'; window.program = program;");
  consumer.write('added.js', readFileSync('e2e/package/released/program-68ab509.js', 'utf8'));
  consumer.addPage('second', 'js', "import * as program from './added.js'; window.program = program;");
  url = await consumer.serve();
});
test.afterAll(() => consumer.remove());

test('every entry imports in Node, and exports just its API', () => {
  const exportsOf = (entry) =>
    run(
      consumer.app,
      process.execPath,
      '--input-type=module',
      '-e',
      `console.log(Object.keys(await import('${entry}')).join())`,
    ).trim();
  expect(exportsOf('webgpu-snow')).toBe('SnowError,createSnow');
  expect(exportsOf('webgpu-snow/page')).toBe('SnowError,defineSnowFall,snowOnPage');
  expect(exportsOf('webgpu-snow/layer')).toBe('SnowError,createSnowLayer');
  expect(exportsOf('webgpu-snow/three')).toBe('SnowError,createThreeSnow');
  expect(exportsOf('webgpu-snow/fiber')).toBe('Snow,SnowError');
});

test("the bundled licences say where Mediabunny's source is", () => {
  const licences = readFileSync(join(installed, 'dist/bundled-licenses.md'), 'utf8');
  expect(licences).toMatch(/mediabunny - \d[\s\S]*github\.com\/Vanilagy\/mediabunny/);
});

test('publint and attw pass', () => {
  expect(tool('.', 'publint', '--strict', tarball)).toContain('All good');
  expect(tool('.', 'attw', '--profile', 'esm-only', tarball)).toContain('webgpu-snow/layer');
});

test('its types take right options, refuse wrong ones, and describe them', () => {
  consumer.write(
    'use.mts',
    `import { createSnow } from 'webgpu-snow';
    import { createSnowLayer } from 'webgpu-snow/layer';
    import { snowOnPage } from 'webgpu-snow/page';
    declare const device: GPUDevice;
    (await createSnow(new OffscreenCanvas(1, 1), { wind: { speed: 1 } })).stats.flakes satisfies number;
    await createSnowLayer({ device, colorFormat: 'rgba8unorm' }, { flakes: { diameter: [1, 1] } });
    snowOnPage({ size: [2, 8], opacity: 0.5, images: ['a.png'], container: '#hero' });
    // @ts-expect-error
    snowOnPage({ speed: 'fast' });`,
  );
  tool(consumer.app, 'tsc', '--noEmit', '--strict', '--module', 'nodenext', 'use.mts');
  expect(readFileSync(join(installed, 'dist/types/core/options/schema.d.ts'), 'utf8')).toMatch(
    /Strength of the eddies.*\*\/\n +turbulence/,
  );
});

test('nothing of the app, the pane, the benchmark or its peers is shipped', () => {
  const files = readdirSync(installed, { recursive: true }).filter((file) => /\.[jt]s$/.test(file));
  const strays = files.filter(
    (file) =>
      /\b(app|bench|check|examples)[\\/]/.test(file) ||
      /tweakpane|babylonjs|observablehq/.test(readFileSync(join(installed, file), 'utf8')),
  );
  expect(files.length).toBeGreaterThan(20);
  expect(strays).toEqual([]);
});

test("nothing that is shipped imports a module of Node's; only the entries for three.js and React import a package", () => {
  const folder = join(installed, 'dist');
  const importsOf = (file) =>
    [
      ...readFileSync(join(folder, file), 'utf8').matchAll(
        /\b(?:from ?|import ?\(?|require\()["`]([@\w][\w:/@.-]*|\.\/[^"'`]+)["'`]/g,
      ),
    ].map(([, name]) => name);
  const packagesFrom = (...files) => {
    const reached = new Set(files.map((file) => `./${file}`));
    for (const name of reached)
      if (name.startsWith('./')) for (const next of importsOf(name)) reached.add(next);
    return [...reached].filter((name) => !name.startsWith('./')).sort();
  };
  const all = readdirSync(folder).filter((file) => file.endsWith('.js'));
  expect(all.flatMap(importsOf).length).toBeGreaterThan(50);
  expect(packagesFrom('index.js', 'page.js', 'layer.js', 'snow-fall.js')).toEqual([]);
  expect(packagesFrom('three.js')).toEqual(['three/webgpu']);
  expect(packagesFrom(...all)).toEqual(['@react-three/fiber', 'react', 'three/webgpu']);
});

test("the JSON Schema takes every scene's options, and refuses wrong ones", () => {
  const valid = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(installed, 'dist/scene.schema.json'), 'utf8')),
  );
  for (const scene of ['snowfall', 'field', 'globe', 'campfire', 'postcard', 'flakes']) {
    valid({ version: 1, ...withDefaults({ scene }) });
    expect(valid.errors).toBeNull();
  }
  const wrong = [
    { version: 2 },
    { wind: { gust: 2 } },
    { wind: { sped: 1 } },
    { emitters: [{ rate: 'high' }] },
  ];
  expect(wrong.filter((patch) => valid({ version: 1, ...patch }))).toEqual([]);
});

async function scriptsLoadedBy(page, name) {
  const bodies = [];
  page.on('response', (response) => response.url().endsWith('.js') && bodies.push(response.body()));
  await page.goto(`${url}${name}.html`);
  await expectSnowing(page);
  return Promise.all(bodies);
}

test('the default overlay loads at most 30 kB gzipped, and neither its fallback nor its piles', async ({
  page,
}) => {
  const scripts = await scriptsLoadedBy(page, 'default');
  const gzipped = scripts.reduce((sum, script) => sum + gzipSync(script).length, 0);
  console.log(`The overlay loads ${gzipped} bytes gzipped.`);
  expect(gzipped).toBeLessThanOrEqual(30_000);
  expect(scripts.join()).not.toMatch(/createRadialGradient|putImageData/);
  expect(gzipSync(readFileSync(join(installed, 'dist/snow-fall.js'))).length).toBeLessThanOrEqual(30_000);
});

test('a scene loads neither the other scenes nor the decoders and the video encoder', async ({ page }) => {
  const scripts = (await scriptsLoadedBy(page, 'docs-api-md-1')).join();
  expect(scripts).toContain('postcard/advance');
  for (const unneeded of [
    'ground/press',
    'water/advect',
    'IHDR',
    'Draco',
    'TileOffsets',
    'dataWindow',
    '__MACOSX',
    'video/webm',
  ])
    expect(scripts).not.toContain(unneeded);
});

test('its decoders load compressed models and scene files', async ({ page }) => {
  await page.goto(`${url}library.html`);
  const scene = await page.evaluate(
    async (models) => {
      const snow = await createSnow(document.querySelector('canvas'), { scene: 'flakes', autoplay: false });
      for (const model of models) await snow.load('vehicle', new Blob([model]));
      await snow.load('scene', new Blob(['{ "version": 1, "scene": "postcard", }']));
      return snow.options.scene;
    },
    [await boxGltf({ compression: 'draco' }), await boxGltf({ compression: 'meshopt' }), CUBE_OBJ],
  );
  expect(scene).toBe('postcard');
});

test('a program written for the release of 73bc831 type-checks and runs, and what that release saved opens whole', async ({
  page,
}) => {
  const saved = (name) => readFileSync(`e2e/package/released/${name}`, 'utf8');
  const file = saved('scene.json');
  tool(consumer.app, 'tsc', '--noEmit', '--strict', '--module', 'nodenext', 'released.mts');
  await page.goto(`${url}released.html`);
  const { OPTIONS, LAYER_OPTIONS, scenes, layer, oneError } = await page.evaluate(
    async (file) => ({
      OPTIONS: program.OPTIONS,
      LAYER_OPTIONS: program.LAYER_OPTIONS,
      scenes: await program.useScenes(file),
      layer: await program.useLayer(),
      oneError: await program.usePage(),
    }),
    file,
  );
  await expectSnowing(page);
  expect(scenes).toMatchObject({ given: OPTIONS, opened: OPTIONS, flakes: 300, width: 64, finite: true });
  expect([scenes.time, scenes.pressed]).toEqual([expect.closeTo(0.2, 5), expect.closeTo(0.1, 2)]);
  expect(scenes.heard).toEqual(expect.arrayContaining(['change flakes', 'heightmap', 'base']));
  expect([scenes.code, oneError]).toEqual(['destroyed', true]);
  expect(layer).toMatchObject({ error: null, options: LAYER_OPTIONS });

  const link = optionsFromQuery(saved('link.txt').trim());
  expect(link.problems).toEqual([]);
  expect(withDefaults({ autoplay: false, ...link.options })).toMatchObject(OPTIONS);
  const results = saved('results.json');
  const savedAgain = resultsToJson(resultsFromJson(Buffer.from(results), 'results.json'));
  expect(JSON.parse(savedAgain)).toMatchObject(JSON.parse(results));
  const script = readFileSync(join(installed, 'dist/snow-fall.js'), 'utf8');
  expect(await page.evaluate(`${script}; typeof WebGpuSnow.snowOnPage`)).toBe('function');
  const { exports } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  expect(Object.keys(exports)).toEqual(expect.arrayContaining(['./scene.schema.json', './package.json']));
});

test('a program written for the release of 68ab509 runs, with every option that it had', async ({ page }) => {
  const options = JSON.parse(readFileSync('e2e/package/released/options-68ab509.json', 'utf8'));
  await page.goto(`${url}second.html`);
  const { scenes, three, fiber } = await page.evaluate(
    async (options) => ({
      scenes: await program.useScenes(options.scenes),
      three: await program.useThree(options.three),
      fiber: await program.useFiber(),
    }),
    options,
  );
  const { emitters, lights, camera } = options.scenes;
  expect(scenes).toMatchObject({
    emitted: 7,
    filmed: { type: expect.stringMatching(/^video\//), secondsLeft: 0 },
    given: { emitters, lights, camera },
  });
  expect(three).toMatchObject({
    given: { ...options.three, flakes: { count: 50 } },
    flakes: 100,
    isNode: true,
  });
  expect(three.depths[0]).toBeCloseTo(0.12, 1);
  expect(three.depths[1]).toBeLessThan(0.06);
  expect(fiber).toEqual({ rate: 2, hasOneError: true });
});

for (const { name, code } of PAGES) {
  test(`the snippet ${name} snows`, async ({ page }) => {
    await page.goto(`${url}${name}.html`);
    await expectSnowing(page);
    if (code.includes('StrictMode') && code.includes('snowOnPage'))
      await expect(page.locator('[aria-hidden] > canvas')).toHaveCount(1);
  });
}

for (const [name, renderer] of [
  [README_THREE.name, 'a WebGPURenderer'],
  [FIBER.name, 'a WebGPURenderer'],
  ['classic-three', 'a WebGLRenderer'],
  ['classic-fiber', 'a WebGLRenderer'],
]) {
  test(`without WebGPU, ${name} snows on ${renderer}, and loads no WGSL of ours`, async ({ page }) => {
    await page.addInitScript(hideWebGpu);
    expect((await scriptsLoadedBy(page, name)).join()).not.toMatch(/flakes\/bin|lying\/raise/);
  });
}
