// The snow as a guest in three.js's frame, on WebGPU.
import { expect, expectWithin } from './support/fixtures.ts';
import { test } from './support/three-test.ts';

for (const antialias of [false, true]) {
  test(`glass tints the flakes and particles behind it, and not those before it, with antialias ${antialias}`, async ({
    page,
  }) => {
    const seen = await page.evaluate(async (antialias) => {
      const emitters = [disc([-1, 21.5, -1]), disc([1, 21.5, 1])];
      const { snow, scene, draw, look, colorAt } = await boxes(
        { emitters, ground: { depth: 0 } },
        { antialias },
      );
      look([0, 20, 6], [0, 20, 0]);
      const pane = marked(new THREE.Mesh(new THREE.PlaneGeometry(20, 20)).translateY(20), false);
      const red = { color: '#f00', transparent: true, opacity: 0.9 };
      const panes = [
        new THREE.MeshBasicMaterial(red),
        new THREE.MeshBasicMaterial({ ...red, depthWrite: false, side: THREE.DoubleSide }),
        new THREE.MeshPhysicalMaterial({ color: '#ff5959', transmission: 1, roughness: 0 }),
      ];
      const greenOf = (image) => kit.color(image, 0, 55, 160, 45)[1];
      const flakesAt = async (z) => {
        await snow.set({
          flakes: { count: 1500, diameter: [0.02, 0.12], volume: { center: [0, 18.5, z], size: [8, 2, 1] } },
        });
        scene.remove(pane);
        const clear = greenOf(draw());
        scene.add(pane);
        return panes.map((material) => {
          pane.material = material;
          return greenOf(draw()) / clear;
        });
      };
      draw(0.02);
      const [behind, before] = [await flakesAt(-1), await flakesAt(1)];
      const particles = panes.map((material) => {
        pane.material = material;
        const image = draw();
        return emitters.map(({ position }) => colorAt(image, position)[1]);
      });
      return { behind, before, particles };
    }, antialias);
    for (const share of seen.behind) expectWithin(share, 0.1, 0.25);
    for (const share of seen.before) expectWithin(share, 1, 0.05);
    for (const [behind, before] of seen.particles) {
      expectWithin(behind, 0.1, 0.25);
      expectWithin(before, 1, 0.02);
    }
  });
}

test('a mirror shows the flakes and particles above it, but not those under it or behind a wall; added light shows on a clear canvas', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const palette = ['#ff0000'];
    const emitters = [
      disc([-2, 1, 0], { palette }),
      disc([0, -0.7, 0], { palette }),
      disc([2, 1, 0], { palette }),
    ];
    const { snow, scene, floor, slab, draw, look, colorAt } = await boxes(
      { emitters, ground: { depth: 0 } },
      { alpha: true },
    );
    const reflection = THREE.TSL.reflector({ resolutionScale: 0.5 });
    const lake = new THREE.Mesh(
      new THREE.PlaneGeometry(40, 40),
      new THREE.MeshBasicNodeMaterial({ colorNode: reflection }),
    );
    const wall = box([1.5, 2, 0.1], [2, 1, 0.6]);
    scene
      .remove(floor, slab)
      .add(lake.rotateX(-Math.PI / 2).add(reflection.target), wall).userData.snow = false;
    look([0, 1, 7], [0, 0, 0]);
    const drawLater = async () => {
      await kit.frames(1);
      return draw(0.02);
    };
    const image = await drawLater();
    const mirrored = emitters.map(({ position: [x, y, z] }) => Math.round(colorAt(image, [x, -y, z])[0]));
    const belowSeenAsAbove = colorAt(image, [0, -0.7, 0])[0];

    scene.remove(wall);
    await snow.set({
      emitters: [],
      flakes: { count: 2000, diameter: [0.06, 0.06], volume: { center: [0, 1.5, 0], size: [6, 1, 1] } },
    });
    const snowy = await drawLater();
    const flakes = kit.light(snowy, 0, 52, 160, 48) / kit.light(snowy, 0, 0, 160, 48);

    scene.remove(lake).background = null;
    await snow.set({
      flakes: { count: 0 },
      emitters: [
        { capacity: 0 },
        { capacity: 0 },
        { capacity: 0 },
        disc([0, 0, 0], { palette, blend: 'additive' }),
      ],
    });
    const { data } = await drawLater();
    const pixelAt = (x, y) => [...data.slice(4 * (160 * y + x), 4 * (160 * y + x + 1))];
    return { mirrored, belowSeenAsAbove, flakes, glow: pixelAt(80, 50), beside: pixelAt(20, 50) };
  });
  expect(seen.mirrored).toEqual([1, 0, 0]);
  expect(seen.belowSeenAsAbove).toBe(0);
  expectWithin(seen.flakes, 1, 0.2);
  expect([seen.glow, seen.beside]).toEqual([
    [255, 0, 0, 255],
    [0, 0, 0, 0],
  ]);
});

test('render honours the viewport, the scissor, autoClear and any render target, and a collapsed canvas is passed over', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const flakes = { count: 3000, diameter: [0.01, 0.1], volume: { center: [0, 3, 0], size: [12, 6, 8] } };
    const { snow, scene, camera, renderer, draw, pixels } = await boxes({ flakes }, { antialias: true });
    const partOf = ({ data, width }, ...rectangle) => {
      const pen = new OffscreenCanvas(width, data.length / 4 / width).getContext('2d');
      pen.putImageData(new ImageData(data, width), 0, 0);
      return pen.getImageData(...rectangle);
    };
    const whole = draw();

    renderer.setSize(320, 200);
    scene.background = null;
    renderer.setClearColor('#000', 1);
    renderer.render(Object.assign(new THREE.Scene(), { background: new THREE.Color('#000') }), camera);
    renderer.setScissorTest(true);
    for (const corner of [
      [0, 0],
      [160, 100],
    ]) {
      renderer.setViewport(...corner, 160, 100);
      renderer.setScissor(...corner, 160, 100);
      snow.render(0);
    }
    renderer.setViewport(160, 0, 160, 100);
    renderer.setScissor(160, 0, 80, 100);
    snow.render(0);
    const split = pixels();
    const quarters = [
      [0, 0],
      [160, 100],
    ].map((corner) => kit.light(partOf(split, ...corner, 160, 100)) / kit.light(whole));
    const moved = kit.changed(partOf(split, 0, 0, 160, 100), partOf(split, 160, 100, 160, 100));
    const cut = [
      kit.changed(partOf(split, 160, 0, 80, 100), partOf(split, 0, 0, 80, 100)),
      kit.light(split, 240, 0, 80, 100),
    ];
    renderer.setScissorTest(false);
    renderer.setSize(160, 100);

    renderer.render(Object.assign(new THREE.Scene(), { background: new THREE.Color('#0f0') }), camera);
    renderer.autoClear = false;
    renderer.clearDepth();
    snow.render(0);
    // Another scene is drawn over it, and the flakes stay.
    renderer.render(new THREE.Scene(), camera);
    renderer.autoClear = true;
    const [red, green] = kit.color(pixels(), 0, 0, 30, 10);
    const layered = [green, red / kit.color(whole, 0, 0, 30, 10)[0]];

    const targets = [];
    for (const settings of [
      {},
      { samples: 4, colorSpace: THREE.SRGBColorSpace },
      { type: THREE.FloatType },
    ]) {
      const target = new THREE.RenderTarget(160, 100, settings);
      renderer.setRenderTarget(target);
      snow.render(0);
      renderer.setRenderTarget(null);
      const shown = THREE.TSL.textureLoad(target.texture, THREE.TSL.ivec2(THREE.TSL.screenCoordinate));
      new THREE.RenderPipeline(renderer, shown).render();
      targets.push(kit.light(pixels(), 0, 0, 160, 8) / kit.light(whole, 0, 0, 160, 8));
    }

    for (const [width, height] of [
      [0, 0],
      [160, 0],
      [0, 100],
      [160, 100],
    ]) {
      renderer.setSize(width, height);
      Object.assign(camera, { aspect: width / height }).updateProjectionMatrix();
      snow.render(0);
    }
    return { quarters, moved, cut, layered, targets, afterCollapse: kit.changed(pixels(), whole) };
  });
  for (const share of [...seen.quarters, ...seen.layered]) expectWithin(share, 1, 0.03);
  for (const share of seen.targets) expectWithin(share, 1, 0.1);
  // Splats round by the last bits of their place.
  expect(seen.moved).toBeLessThan(50);
  expect(seen.cut[0]).toBeLessThan(50);
  expect(seen.cut[1]).toBe(0);
  expect(seen.afterCollapse).toBe(0);
});

test('a second view sees the same snow and tracks, and leaves the first as it would have been', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const options = { flakes: { count: 5000, diameter: [0.05, 0.05] }, ground: { depth: 0.3, refill: 0 } };
    const { snow, scene, camera, pixels, draw, look } = await boxes(options);
    const detail = new THREE.LOD()
      .addLevel(box([1, 1, 1], [0, 0, 0]), 0)
      .addLevel(box([1, 1, 1], [0, 0, 0]), 15);
    scene.add(detail.translateX(-5).translateY(0.5));
    look([0, 2, 6], [0, 2, -9]);
    draw(0.1);
    snow.press({ from: [5, -3], to: [5, 3], radius: 0.6, depth: 0.3 });
    const first = draw(0.1);
    const before = await snow.readFlakes();
    const map = new THREE.OrthographicCamera(-8, 8, 5, -5).translateY(30).rotateX(-Math.PI / 2);
    snow.render(0, map);
    const mapped = pixels();
    const [far, slab, floor, track] = [-5, 0, 3, 5].map((x) => kit.light(mapped, 78 + 10 * x, 48, 4, 4));
    const elsewhere = camera.clone().translateX(500).translateY(40);
    snow.render(0, elsewhere);
    const flakesElsewhere = kit.light(pixels(), 0, 0, 160, 40) / kit.light(first, 0, 0, 160, 10);
    const again = draw();
    const after = await snow.readFlakes();
    const strayed = before.position.filter(
      (metres, at) => Math.abs(metres - after.position[at]) > 0.01,
    ).length;
    return { far, slab, floor, track, flakesElsewhere, strayed, same: kit.light(again) / kit.light(first) };
  });
  for (const light of [seen.far, seen.slab, seen.floor]) expect(light).toBeGreaterThan(0.4);
  expect(seen.track).toBeLessThan(0.85 * seen.floor);
  expect(seen.flakesElsewhere).toBeGreaterThan(0.2);
  expect(seen.strayed).toBe(0);
  expectWithin(seen.same, 1, 0.01);
});

test('under TRAA, small flakes keep their light and leave no ghost, and the lying snow moves as the ground does', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { traa } = await import('/e2e/support/traa.ts');
    const { mrt, output, pass, velocity, vec4 } = THREE.TSL;
    const flakes = { count: 600, diameter: [0.02, 0.03], volume: { center: [0, 20, 0], size: [8, 4, 1] } };
    const { snow, scene, slab, camera, renderer, draw, pixels, look } = await boxes({ flakes });
    const scenePass = pass(scene, camera).setMRT(mrt({ output, velocity }));
    const motion = scenePass.getTextureNode('velocity');
    const pipeline = new THREE.RenderPipeline(
      renderer,
      traa(snow.node(scenePass), scenePass.getTextureNode('depth'), motion, camera),
    );
    const run = async (frames, each = () => {}) => {
      for (let frame = 0; frame < frames; frame++) {
        await kit.frames(1);
        each(frame);
        pipeline.render();
      }
      return pixels();
    };
    look([0, 20, 5], [0, 20, 0]);
    const smoothed = await run(8);
    const plain = draw();
    const flakeLight = kit.light(smoothed) / kit.light(plain);
    const ghosts = kit.changed(smoothed, plain) / kit.changed(plain, new ImageData(160, 100));

    scene.remove(slab);
    await snow.set({ flakes: { count: 0 } });
    look([0, 2, 2], [0, 0, 0]);
    const settled = await run(12);
    const flicker = kit.changed(settled, await run(1), 20, 30, 120, 60) / (120 * 60);
    Object.assign(pipeline, { outputNode: vec4(motion.x.mul(-5), 0, 0, 1), needsUpdate: true });
    const speedAt = async (depth) => {
      await snow.set({ ground: { depth } });
      return kit.color(
        await run(3, (frame) => look([0.1 * frame, 2, 2], [0.1 * frame, 0, 0])),
        70,
        40,
        20,
        20,
      )[0];
    };
    return { flakeLight, ghosts, flicker, speed: (await speedAt(0.05)) / (await speedAt(0)) };
  });
  expectWithin(seen.flakeLight, 1, 0.02);
  expect(seen.ghosts).toBeLessThan(0.05);
  expect(seen.flicker).toBeLessThan(0.01);
  expectWithin(seen.speed, 1, 0.06);
});

test('a scene in centimetres with z up has the same picture, depths, tracks and particles as one in metres', async ({
  page,
}) => {
  const [metres, other] = await page.evaluate(async () => {
    const { renderer, pixels } = await boxes(null);
    const winterIn = async (unit, up) => {
      const placeOf = ([x, y, z]) => (up === 'z' ? [x, -z, y] : [x, y, z]).map((part) => part / unit);
      const levelOf = (x, z) => [x / unit, (up === 'z' ? -z : z) / unit];
      const car = marked(box([1, 0.5, 1], [4, 0.25, 3], '#00f'), 'carry');
      const posts = new THREE.InstancedMesh(new THREE.BoxGeometry(), car.material, 1);
      posts.setMatrixAt(0, new THREE.Matrix4().setPosition(-4, 0.5, 0));
      const lamp = new THREE.PointLight('#f80', 12 / unit ** 2, 8 / unit).translateY(1.5).translateZ(3);
      const world = new THREE.Group().add(
        box([14, 1, 14], [0, -0.5, 0]),
        box([4, 0.2, 4], [0, 2.9, 0]),
        car,
        posts,
        lamp,
      );
      world.add(new THREE.HemisphereLight('#8af', '#000', 1.5)).scale.setScalar(1 / unit);
      world.rotation.x = up === 'z' ? Math.PI / 2 : 0;
      const scene = Object.assign(new THREE.Scene().add(world), {
        fog: new THREE.FogExp2('#000', 0.05 * unit),
      });
      const camera = new THREE.PerspectiveCamera(50, 1.6, 0.1 / unit, 100 / unit);
      camera.up.set(...placeOf([0, unit, 0]));
      camera.position.set(...placeOf([0, 5, 9]));
      camera.lookAt(...placeOf([0, 1, 0]));
      const snow = await createThreeSnow(renderer, scene, camera, {
        unit,
        quality: 'medium',
        flakes: { count: 3000, diameter: [0.04, 0.04] },
        ground: { depth: 0.3, refill: 0 },
        // It stands on the slab, and fires upward by default.
        emitters: [
          { position: placeOf([1, 0, 0]), rate: 0, burst: 50, palette: ['#00ff00'], size: [0.3, 0.3] },
        ],
      });
      snow.press({ from: levelOf(-4, 4), to: levelOf(-2, 4), radius: 0.4, depth: 0.2 });
      snow.emit(0, { count: 9, position: placeOf([-4, 0, 2]) });
      for (let frame = 0; frame < 4; frame++) {
        car.position.x -= 0.3;
        snow.render(0.2);
      }
      const picture = pixels();
      const { terrain, snow: depths } = await snow.readGround([
        levelOf(0, 0),
        placeOf([0, 1, 0]),
        levelOf(-3, 4),
        levelOf(-4, 0),
        levelOf(3.8, 3),
      ]);
      const { position, velocity } = await snow.readFlakes();
      const axis = up === 'z' ? 2 : 1;
      snow.destroy();
      return {
        picture,
        ground: [...terrain.map((height) => height * unit), ...depths],
        air: [kit.mean(kit.axis(position, axis)) * unit, kit.mean(kit.axis(velocity, axis))],
      };
    };
    const both = [await winterIn(1, 'y'), await winterIn(0.01, 'z')];
    const changed = kit.changed(both[0].picture, both[1].picture);
    return both.map(({ picture, ...rest }) => ({ ...rest, changed, light: kit.light(picture) }));
  });
  const closeTo = (numbers) => numbers.map((value) => expect.closeTo(value, 2));
  expect(metres.ground.slice(0, 9)).toEqual(closeTo([3, 0, 0, 1, 0, 0.3, 0, 0.1, 0.3]));
  expect(other.ground).toEqual(closeTo(metres.ground));
  expect(other.air).toEqual(closeTo(metres.air));
  expect(metres.light).toBeGreaterThan(0.05);
  expect(other.changed).toBeLessThan(0.02 * 160 * 100);
});

test('quality sets an auto count; auto suits a phone, and steps down when frames are slow', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { snow, renderer, start } = await boxes({ flakes: { count: 'auto' }, ground: { depth: 0 } });
    const countOf = async (one) => {
      one.render(0);
      return (await one.readFlakes()).diameter.length;
    };
    const fixed = [];
    for (const quality of ['low', 'medium', 'high']) {
      await snow.set({ quality });
      fixed.push(await countOf(snow));
    }
    snow.destroy();
    renderer.setSize(32, 20);
    Object.defineProperty(navigator, 'userAgent', { value: 'iPhone' });
    const onPhone = await start({
      quality: 'auto',
      flakes: { count: 'auto' },
      ground: { depth: 0, timeLapse: 0 },
    });
    const counts = [await countOf(onPhone)];
    let now = performance.now();
    performance.now = () => now;
    for (let frame = 0; frame < 12; frame++) {
      now += 150;
      onPhone.render(0.01);
    }
    return { fixed, counts: [...counts, await countOf(onPhone)] };
  });
  expect(seen.fixed).toEqual([125_000, 250_000, 500_000]);
  expect(seen.counts).toEqual([60_000, 15_000]);
});

test('a loaded sprite shows, and without it the soft one does', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const { snow, draw, look, colorAt } = await boxes({
      emitters: [disc([0, 20, 0], { sprite: 'loaded', angle: [0, 0] })],
    });
    look([0, 20, 2], [0, 20, 0]);
    const halves = () => [-0.25, 0.25].map((x) => Math.round(colorAt(draw(0.01), [x, 20, 0])[0]));
    await snow.load('sprite', await kit.painted(32, 32, (fill) => fill('#fff', 0, 0, 16, 32)));
    const loaded = halves();
    await snow.load('sprite', null);
    return [loaded, halves()];
  });
  expect(seen).toEqual([
    [1, 0],
    [1, 1],
  ]);
});
