// Chromium prints each kernel as SPIR-V, and Mesa's driver for AMD GPUs compiles that without one. Linux only.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { launchOptions } from '../browser.ts';
import { claimGpu } from '../support/devices.ts';
import { expect, test } from '../support/fixtures.ts';

/** A desktop card, and a laptop's built-in GPU. */
const CHIPS = ['navi21', 'renoir'];
const DRIVERS = '/usr/share/vulkan/icd.d';
const DESCRIPTOR_TYPES = { sampler: 0, image: 2, storageImage: 3, Uniform: 6, StorageBuffer: 7 };

const launch = await launchOptions('software');
test.use({
  launchOptions: {
    ...launch,
    args: [...launch.args, '--enable-dawn-features=dump_shaders,disable_symbol_renaming'],
  },
});

function descriptorTypesOf(spirv) {
  const definitionOf = (id) => new RegExp(`^ *${id} = (.*)`, 'm').exec(spirv)[1].split(' ');
  const types = [];
  for (const [, variable, binding] of spirv.matchAll(/OpDecorate (%\w+) Binding (\d+)/g)) {
    const [, storage, pointee] = definitionOf(definitionOf(variable)[1]);
    const [operation, , , , , , sampled] = definitionOf(pointee);
    const handle = operation === 'OpTypeSampler' ? 'sampler' : sampled === '2' ? 'storageImage' : 'image';
    types[binding] = DESCRIPTOR_TYPES[storage] ?? DESCRIPTOR_TYPES[handle];
  }
  return Array.from(types, (type) => String(type ?? DESCRIPTOR_TYPES.sampler));
}

test('no kernel of any scene spills a register or uses scratch memory', async ({ page }) => {
  test.slow();
  const kernels = new Set();
  page.on('console', (message) => {
    const [spirv] = /; SPIR-V.*OpEntryPoint GLCompute.*OpFunctionEnd/s.exec(message.text()) ?? [];
    if (spirv) kernels.add(spirv);
  });
  await page.evaluate(claimGpu);
  await page.evaluate(async () => {
    const snow = await kit.make({ scene: 'flakes', size: [16, 16], flakes: { count: 64 }, emitters: [{}] });
    for (const scene of ['snowfall', 'field', 'globe', 'campfire', 'postcard']) {
      for (const clouds of [[], [{ radius: 500 }]]) await snow.set({ scene, weather: { clouds } });
    }
    const effect = {
      shape: 'cone',
      turbulence: 1,
      localWind: true,
      collide: 'settle',
      deposit: 0.001,
      subEmitters: [{}],
    };
    await snow.set({ scene: 'field', emitters: [effect, { stretch: 0.1, trail: 0.5, light: 0.01 }] });
    await snow.load(
      'scenery',
      kit.boxes([
        [0, 0, 0],
        [1, 1, 1],
      ]),
    );
    await snow.frame(0);
  });

  const [program, binary] = ['spills', 'kernel.spv'].map((name) => test.info().outputPath(name));
  execFileSync('cc', ['e2e/spills/spills.c', '-o', program, '-lvulkan']);
  const driver = `${DRIVERS}/${readdirSync(DRIVERS).find((name) => name.startsWith('radeon'))}`;
  const spilling = [];
  for (const spirv of kernels) {
    const input = spirv.replace(/(OpEntryPoint GLCompute \S+) "\w+"/, '$1 "main"');
    execFileSync('spirv-as', ['--target-env', 'spv1.4', '-o', binary, '-'], { input });
    for (const chip of CHIPS) {
      const env = {
        VK_ICD_FILENAMES: driver,
        RADV_FORCE_FAMILY: chip,
        XDG_RUNTIME_DIR: test.info().outputDir,
      };
      const statistics = execFileSync(program, [binary, ...descriptorTypesOf(spirv)], {
        env,
        encoding: 'utf8',
        stdio: 'pipe',
      });
      const costs = statistics.match(/^(Spilled|Scratch).*/gm);
      expect(costs).toHaveLength(3);
      const [, name] = /OpName \S+ "(\w+)_inner"/.exec(spirv) ?? /GLCompute \S+ "(\w+)"/.exec(spirv);
      spilling.push(
        ...costs.filter((cost) => !cost.endsWith('=0')).map((cost) => `${name} on ${chip}: ${cost}`),
      );
    }
  }
  expect(kernels.size).toBeGreaterThan(50);
  expect(spilling).toEqual([]);
});
