import { expect, expectWithin } from './support/fixtures.ts';
import { watchLeaks } from './support/leaks.ts';
import { test } from './support/three-test.ts';

test("flakes stop at a slab, and the formula's depth lies on it and on the floor, rounded off, and melts @quick", async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { snow, draw, look, depthsAt, scene, camera } = await boxes({
      weather: { rate: 3, temperature: -10 },
      ground: { depth: 0, timeLapse: 7200 },
      wind: { speed: 2 },
      flakes: { count: 60_000 },
    });
    scene.add(box([3, 0.1, 1], [-5, 2, 4]).rotateZ(1.2));
    for (let frame = 0; frame < 4; frame++) snow.render(0.25);
    const { position } = await snow.readFlakes();
    const low = (z) =>
      kit
        .axis(position, 1)
        .filter(
          (y, at) =>
            y > 0.3 &&
            y < 2.7 &&
            Math.abs(position[3 * at]) < 1.9 &&
            Math.abs(position[3 * at + 2] - z) < 0.9,
        ).length;
    const { terrain } = await snow.readGround([
      [0, 0],
      [5, 0],
      [50, 0],
    ]);
    const depths = await depthsAt([0, 0], [5, 0], [-5, 4]);

    // Level with the slab's snow, from 4 m off its edge: a pixel is 2 mm.
    await snow.set({ flakes: { count: 0 } });
    Object.assign(camera, { fov: (360 / Math.PI) * Math.atan(0.1 / 4) }).updateProjectionMatrix();
    const thicknessAt = (x) => {
      look([x, 3.087, 6], [x, 3.087, 0]);
      const image = draw();
      return (
        3.187 -
        0.002 *
          Array.from({ length: 100 }, (_, y) => kit.light(image, 79, y, 2, 1)).findIndex(
            (light) => light > 0.2,
          ) -
        3
      );
    };
    const thickness = [thicknessAt(0), thicknessAt(2)];
    Object.assign(camera, { fov: 20 }).updateProjectionMatrix();
    const floorAt = (x) => {
      look([x, 2, 3], [x, 0, 0]);
      return kit.light(draw(), 70, 45, 20, 10);
    };
    const floors = [floorAt(0), floorAt(4)];
    await snow.set({ weather: { rate: 0, temperature: 10 } });
    snow.render(2.1);
    return {
      flakes: [low(1), low(3.1)],
      terrain: [...terrain],
      depths,
      thickness,
      floors,
      melted: [floorAt(4), ...(await depthsAt([0, 0]))],
    };
  });
  expect(seen.flakes[1]).toBeGreaterThan(100);
  expect(seen.flakes[0]).toBeLessThan(0.03 * seen.flakes[1]);
  expect(seen.terrain).toEqual([expect.closeTo(3), expect.closeTo(0), Number.NaN]);
  for (const depth of [seen.depths[0], seen.depths[1], seen.thickness[0]]) expectWithin(depth, 0.0864, 0.03);
  expect(seen.depths[2]).toBe(0);
  expect(seen.thickness[1]).toBeGreaterThan(0.01);
  expect(seen.thickness[1]).toBeLessThan(0.08);
  expect(seen.floors).toEqual([0, expect.closeTo(0.57, 1)]);
  expect(seen.melted).toEqual([0, 0]);
});

test('a moving ball leaves a track in its own shape, which shows and fills again; a skin leaves footprints', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { snow, scene, draw, look, depthsAt, slab } = await boxes({
      weather: { rate: 0 },
      ground: { depth: 0.2, refill: 0 },
    });
    const ball = new THREE.Mesh(new THREE.SphereGeometry(0.5, 64, 32));
    const group = Object.assign(new THREE.Group().add(ball), { userData: { snow: 'press' } });
    look([0, 3, 6], [0, 0, 4]);
    const before = draw();
    scene.add(group);
    for (let x = -1; x <= 1; x += 0.1) {
      ball.position.set(x, 0.5, 4);
      snow.render(0.01);
    }
    ball.position.set(0, 0.5, 0);
    snow.render(0.01);
    scene.remove(group);
    const shown = kit.changed(before, draw());
    const track = await depthsAt([0, 4.02], [0, 4.3], [0, 4.7], [2, 4], [0, 0]);
    await snow.set({ ground: { refill: 0.1 } });
    snow.render(1);
    const filling = await depthsAt([0, 4.02]);
    const filled = kit.changed(before, draw(1.5));

    const { Walker } = await import('/src/examples/walker.ts');
    const walker = new Walker();
    walker.mesh.userData.snow = 'press';
    scene.remove(slab).add(walker.mesh);
    await snow.set({ ground: { depth: 0.1, refill: 0 } });
    const path = [];
    for (let frame = 0; frame < 30; frame++) {
      await kit.frames(1);
      walker.advance(0.1);
      snow.render(0.1);
      path.push(walker.mesh.localToWorld(new THREE.Vector3(0.11, 0, 0)));
    }
    const pressed = (await depthsAt(...path.map(({ x, z }) => [x, z])))
      .map((depth) => (depth < 0.06 ? 'o' : '.'))
      .join('');
    return { shown, track, filling, filled, pressed };
  });
  expect(seen.shown).toBeGreaterThan(300);
  // 0.3 m from its lowest point, a ball of 0.5 m is 0.1 m up. One under the slab leaves the snow on that alone.
  expect(seen.track).toEqual([0, 0.1, 0.2, 0.2, 0.2].map((depth) => expect.closeTo(depth, 1.6)));
  expect(seen.filling).toEqual([expect.closeTo(0.1, 1.7)]);
  expect(seen.filled).toBe(0);
  expect(seen.pressed).toMatch(/o+\.{4,}o+\.{4,}/);
});

test('instances count, objects come, move and go, and the snow follows the camera far away', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { snow, scene, draw, look, slab, floor } = await boxes({ weather: { rate: 0 } });
    const crates = new THREE.InstancedMesh(new THREE.BoxGeometry(), slab.material, 2);
    const put = (index, x) => {
      crates.setMatrixAt(index, new THREE.Matrix4().setPosition(x, 0.5, 5));
      Object.assign(crates, { boundingSphere: null }).instanceMatrix.needsUpdate = true;
    };
    const tops = async () =>
      [
        ...(
          await snow.readGround([
            [0, 0],
            [3, 5],
            [-3, 5],
            [5, 5],
          ])
        ).terrain,
      ].map((height) => Math.round(height) + 0);
    const onCrate = () => {
      look([3, 4, 5.01], [3, 0, 5]);
      return kit.light(draw(), 76, 46, 8, 8) > 0.4;
    };
    put(0, 5);
    put(1, -3);
    scene.add(crates);
    const all = [await tops(), onCrate()];
    await kit.frames(2);
    put(0, 3);
    slab.userData.snow = false;
    all.push(await tops(), onCrate());
    crates.userData.snow = false;
    all.push(onCrate());
    scene.remove(crates);
    all.push(await tops());
    floor.position.set(5000, 699.5, -3000);
    look([5000, 703, -2999], [5000, 700, -3000]);
    return [...all, kit.light(draw()) > 0.4];
  });
  expect(seen).toEqual([[3, 0, 1, 1], true, [0, 1, 1, 0], true, false, [0, 0, 0, 0], true]);
});

test("flakes and lying snow take the scene's lights, and flakes its fog; emitters fire", async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const flakes = { count: 2000, diameter: [0.05, 0.05], volume: { center: [0, 20, 0], size: [6, 4, 1] } };
    const { snow, scene, sky, draw, look } = await boxes({ flakes });
    look([0, 20, 5], [0, 20, 0]);
    sky.intensity = 0;
    const under = (light) => {
      scene.add(light);
      const color = kit.color(draw());
      scene.remove(light);
      return color.map((channel) => channel > 0.003);
    };
    const lamp = (light, y) => Object.assign(light.translateY(y), { intensity: 8 });
    const spot = lamp(new THREE.SpotLight('#00f', 1, 0, 0.6), 23);
    const lit = [
      under(new THREE.Group()),
      under(new THREE.DirectionalLight('#f00', 3)),
      under(new THREE.HemisphereLight('#0f0', '#000', 3)),
      under(lamp(new THREE.PointLight('#f0f'), 20)),
      under(spot),
      under(spot.translateY(-6)),
    ];
    scene.environmentNode = THREE.TSL.vec3(0, 1, 1);
    lit.push(under(new THREE.Group()));
    const clear = kit.light(draw());
    scene.fog = new THREE.FogExp2('#000', 0.2);
    const fogged = kit.light(draw()) / clear;

    Object.assign(scene, { fog: null, environmentNode: null });
    await snow.set({
      flakes: { count: 0 },
      emitters: [
        { rate: 0, palette: ['#00ff00'], size: [1, 1], velocityMin: [0, 0, 0], velocityMax: [0, 0, 0] },
      ],
    });
    look([0, 6, 1], [0, 3, 0]);
    const onSnow = under(new THREE.DirectionalLight('#f00', 3));
    snow.emit(0, { count: 20, position: [0, 0.5, 0] });
    return { lit, fogged, onSnow, fired: kit.color(draw(0.1), 75, 40, 10, 10)[1] };
  });
  expect(seen.lit.map((channels) => channels.map(Number).join(''))).toEqual([
    '000',
    '100',
    '010',
    '101',
    '001',
    '000',
    '011',
  ]);
  expectWithin(seen.fogged, Math.exp(-1), 0.2);
  expect(seen.onSnow).toEqual([true, false, false]);
  expect(seen.fired).toBeGreaterThan(0.3);
});

test('particles settle on the snow of a slab, and fire others there', async ({ page }) => {
  const [onSlab, beside] = await page.evaluate(async () => {
    const still = {
      rate: 0,
      velocityMin: [0, 0, 0],
      velocityMax: [0, 0, 0],
      lifetime: [99, 99],
      onGround: false,
      fadeIn: 0,
    };
    const dropped = {
      ...still,
      burst: 1,
      position: [0, 5, 0],
      acceleration: [0, -10, 0],
      collide: 'settle',
      trail: 0.2,
      light: 1,
    };
    const mark = { ...still, size: [0.5, 0.5], sprite: 'disc', palette: ['#00ff00'] };
    const { draw, look } = await boxes({ emitters: [{ ...dropped, subEmitters: [{ on: 'hit' }] }, mark] });
    look([0, 3.3, 5], [0, 3.3, 0]);
    for (let frame = 0; frame < 5; frame++) draw(0.25);
    const image = draw();
    return [50, 30].map((row) => kit.color(image, 79, row, 2, 2));
  });
  expect(onSlab[1]).toBeGreaterThan(onSlab[0] + 0.3);
  expect(beside[1]).toBeLessThan(0.01);
});

for (const orthographic of [false, true]) {
  for (const settings of [
    {},
    { reversedDepthBuffer: true, antialias: true },
    { logarithmicDepthBuffer: true },
  ]) {
    test(`${orthographic ? 'an orthographic' : 'a perspective'} camera with ${JSON.stringify(settings)} sees flakes before a wall only, and lying snow`, async ({
      page,
    }) => {
      const seen = await page.evaluate(
        async ([orthographic, settings]) => {
          const camera = orthographic ? new THREE.OrthographicCamera(-4, 4, 2.5, -2.5) : undefined;
          const { snow, scene, draw, look, renderer } = await boxes({}, { ...settings, camera });
          scene.add(box([4, 9, 0.1], [-2, 20, 0]));
          look([0, 20, 5], [0, 20, 0]);
          const halves = async (volume) => {
            await snow.set({
              flakes: { count: volume === 'auto' ? 60_000 : 2000, diameter: [0.03, 0.03], volume },
            });
            const image = draw();
            return [0, 0.55].map(
              (from) => kit.light(image, from * image.width, 0, 0.45 * image.width, image.height) > 0.002,
            );
          };
          const at = (z) => ({ center: [0, 20, z], size: [7, 4, 0.4] });
          const all = [await halves(at(0.6)), await halves(at(-0.6))];
          renderer.setSize(120, 80);
          all.push(await halves('auto'));
          await snow.set({ flakes: { count: 0 } });
          look([0, 9, 2], [0, 3, 0]);
          return [...all, kit.light(draw(), 55, 35, 10, 10) > 0.4];
        },
        [orthographic, settings],
      );
      expect(seen).toEqual([[true, true], [false, true], [true, true], true]);
    });
  }
}

test("node gives a host's own pipeline the same picture, and with no snow the picture is the renderer's own", async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { snow, scene, camera, renderer, draw, pixels, floor } = await boxes({
      flakes: { count: 20_000 },
      physics: { maxSpeed: 0 },
    });
    Object.assign(renderer, { toneMapping: THREE.ACESFilmicToneMapping, toneMappingExposure: 1.4 });
    floor.material.color.set('#c83');
    scene.background.set('#248');
    const own = draw();
    const pipeline = new THREE.RenderPipeline(renderer, snow.node(THREE.TSL.pass(scene, camera)));
    await kit.frames(1);
    pipeline.render();
    const piped = pixels();
    await snow.set({ weather: { rate: 0 }, ground: { depth: 0 } });
    const bare = draw();
    renderer.render(scene, camera);
    return [
      Math.abs(kit.light(piped) / kit.light(own) - 1),
      kit.changed(own, bare),
      kit.changed(bare, pixels()),
    ];
  });
  expect(seen[0]).toBeLessThan(0.01);
  expect(seen[1]).toBeGreaterThan(5000);
  expect(seen[2]).toBe(0);
});

test('destroy leaves the scene and the renderer as they were, and frees everything', async ({ page }) => {
  await page.evaluate(`window.watchLeaks = ${watchLeaks}`);
  const seen = await page.evaluate(async () => {
    const { scene, camera, renderer, start, pixels, slab } = await boxes(null);
    slab.material.color.set('#888');
    scene.add(Object.assign(box([1, 1, 1], [3, 0.5, 0]), { userData: { snow: 'press' } }));
    const scenePass = THREE.TSL.pass(scene, camera);
    const state = () =>
      JSON.stringify([
        scene.toJSON(),
        Object.keys(scenePass),
        renderer.getRenderTarget(),
        renderer.getRenderObjectFunction(),
        renderer.toneMapping,
        renderer.outputColorSpace,
        renderer.getClearAlpha(),
        renderer.autoClear,
      ]);
    const round = async () => {
      const snow = await start({ flakes: { count: 1000 }, emitters: [{}] });
      snow.node(scenePass);
      snow.render(0.1);
      await snow.readGround([[0, 0]]);
      snow.destroy();
      snow.destroy();
      await kit.frames(2);
      return kit.refusal(() => snow.render());
    };
    renderer.render(scene, camera);
    const [before, picture] = [state(), pixels()];
    // three.js makes some things once for a renderer, when they are first used.
    await round();
    const leaks = watchLeaks();
    const refusal = await round();
    const left = (await leaks()).filter((name) => !/requestAnimationFrame|GPUDevice|^$/.test(name));
    renderer.render(scene, camera);
    return { same: state() === before, changed: kit.changed(picture, pixels()), left, refusal };
  });
  expect(seen).toEqual({ same: true, changed: 0, left: [], refusal: expect.stringMatching(/^destroyed/) });
});

test('a renderer that cannot snow, and wrong input, are refused with what to do', async ({ page }) => {
  const refusals = await page.evaluate(async () => {
    const { scene, camera, snow, start } = await boxes();
    const adapter = await navigator.gpu.requestAdapter({ featureLevel: 'compatibility' });
    const refusalWith = (renderer) => kit.refusal(() => createThreeSnow(renderer, scene, camera));
    return [
      await refusalWith({ isWebGLRenderer: true }),
      await refusalWith(new THREE.WebGPURenderer({ device: await adapter.requestDevice() })),
      await kit.refusal(() => start({ ground: { relief: 1 } })),
      await kit.refusal(() => snow.render(-1)),
      await kit.refusal(() => snow.render(0, scene)),
      await kit.refusal(() => snow.load('sky', 'sky.exr')),
      await kit.refusal(() => snow.load('sprite', new Blob(['no picture']))),
      await kit.refusal(() => snow.node(scene)),
      await kit.refusal(() => snow.emit(0)),
      await kit.refusal(() => snow.press({ from: [0, 0], to: [9000, 0], radius: 1, depth: 1 })),
    ];
  });
  expect(refusals).toEqual(
    [
      /^unsupported: renderer must be/,
      /^unsupported: .*requiredLimits/,
      /no option "ground.relief"/,
      /dt must be/,
      /camera must be/,
      /slot must be "sprite"/,
      /^invalid-file/,
      /node takes pass/,
      /no emitters\[0\]/,
      /^limit: This press/,
    ].map(expect.stringMatching),
  );
});
