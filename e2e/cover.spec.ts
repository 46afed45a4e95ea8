// Where snow lies in a three.js scene, and how deep.
import { expect, expectWithin } from './support/fixtures.ts';
import { test } from './support/three-test.ts';

const DEPTH = 0.12;

test('a beam leaves no mark, a bench thins the snow, and a broad roof tapers it to none @quick', async ({
  page,
}) => {
  const xs = Array.from({ length: 21 }, (_, step) => step / 4);
  const seen = await page.evaluate(async (xs) => {
    const { scene, floor, snow, depthsAt } = await yard();
    floor.scale.set(3, 1, 3);
    scene.add(
      box([6, 0.1, 6], [0, 2.55, 0]),
      box([0.08, 0.08, 9], [10, 5, 0]),
      box([1.8, 0.05, 0.5], [-10, 0.5, 0]),
    );
    return {
      roof: await depthsAt([0, 0], [0, 9, 0]),
      beam: await depthsAt([10, 1, 0], [10, 0]),
      bench: await depthsAt([-10, 0], [-10, 0.3, 0]),
      under: await depthsAt(...xs.map((x) => [x, 1, 0])),
      heights: [
        ...(
          await snow.readGround([
            [0, 0],
            [0, 2.6, 0],
            [0, 2.4, 0],
            [0, -2, 0],
          ])
        ).terrain,
      ],
    };
  }, xs);
  for (const depth of [...seen.roof, seen.bench[0], seen.under.at(-1)]) expectWithin(depth, DEPTH, 0.01);
  expect(seen.beam[0]).toBeGreaterThan(0.9 * DEPTH);
  // A narrow thing carries snow 0.55 times as deep as it is wide.
  expectWithin(seen.beam[1], 0.55 * 0.08, 0.15);
  expect(seen.bench[1]).toBeGreaterThan(0.1 * DEPTH);
  expect(seen.bench[1]).toBeLessThan(0.6 * DEPTH);
  expect(seen.under[0]).toBeLessThan(0.03 * DEPTH);
  expectWithin(seen.under[12], DEPTH / 2, 0.15);
  for (const [step, depth] of seen.under.slice(1).entries()) {
    expect(depth - seen.under[step]).toBeGreaterThanOrEqual(0);
    expect(depth - seen.under[step]).toBeLessThan(0.25 * DEPTH);
  }
  expect(seen.heights).toEqual([expect.closeTo(2.6), expect.closeTo(2.6), expect.closeTo(0), Number.NaN]);
});

test('one model gets the same depths as scenery and in three.js', async ({ page }) => {
  const [own, hosted] = await page.evaluate(async () => {
    const parts = [
      [
        [-3, 2.5, -3],
        [3, 2.6, 3],
      ],
      [
        [-3, 0, -3],
        [-2.8, 2.5, 3],
      ],
      [
        [0.5, 0.45, 2.5],
        [3, 0.5, 3],
      ],
    ];
    const points = [-4, -3.3, -2.5, 0, 1.5, 2.2, 2.6, 2.8, 3, 3.2, 3.4, 3.8, 5].flatMap((x) => [
      [x, 0],
      [x, 2.4],
    ]);
    const snow = await kit.plain({ ground: { depth: 0.12 }, weather: { rate: 0 }, wind: { speed: 0 } });
    await snow.load('scenery', kit.boxes(...parts));
    await snow.step(0.01);
    const { scene, depthsAt } = await yard();
    for (const [low, high] of parts)
      scene.add(
        box(
          high.map((end, axis) => end - low[axis]),
          high.map((end, axis) => (end + low[axis]) / 2),
        ),
      );
    return [
      [...(await snow.readGround(points)).snow],
      await depthsAt(...points.map(([x, z]) => [x, 0.2, z])),
    ];
  });
  expect(Math.min(...own)).toBeLessThan(0.03 * DEPTH);
  expect(own.filter((depth) => depth > 0.2 * DEPTH && depth < 0.8 * DEPTH).length).toBeGreaterThan(3);
  for (const [index, depth] of own.entries())
    expect(Math.abs(depth - hosted[index])).toBeLessThan(0.05 * DEPTH);
});

test('leaves, a rail and level glass wear snow, and their holes, sides and undersides do not', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { scene, floor, draw, look, colorAt, isSnowyAt } = await yard();
    scene.remove(floor);
    const texels = Uint8Array.of(0, 255, 0, 255, 0, 255, 0, 0);
    const map = Object.assign(new THREE.DataTexture(texels, 2, 1), { needsUpdate: true });
    const level = (x, settings) =>
      new THREE.Mesh(
        new THREE.PlaneGeometry().rotateX(-Math.PI / 2),
        new THREE.MeshStandardMaterial(settings),
      ).translateX(x);
    const rail = new THREE.Mesh(
      new THREE.CylinderGeometry(0.015, 0.015, 2).rotateZ(Math.PI / 2),
      floor.material.clone(),
    );
    rail.material.color.set('#f00');
    scene.add(
      level(0, { map, alphaTest: 0.5, side: THREE.DoubleSide }),
      level(2, { map, transparent: true }),
      level(4, { color: '#00f', transparent: true, opacity: 0.2, depthWrite: false }),
      rail.translateX(7),
    );
    const cards = [-0.25, 0.25, 1.75, 2.25, 4].map((x) => isSnowyAt([x, 0, 0]));
    const hueFrom = (eye, point) => {
      look(eye, point);
      return colorAt(draw(), point)
        .map((channel) => Number(channel > 0.2))
        .join('');
    };
    return {
      cards,
      underside: hueFrom([-0.25, -1, 0.1], [-0.25, 0, 0]),
      rail: [hueFrom([7, 0.3, 0.01], [7, 0.015, 0]), hueFrom([7, 0, 0.3], [7, -0.003, 0.015])],
    };
  });
  expect(seen).toEqual({ cards: [true, false, true, false, true], underside: '010', rail: ['111', '100'] });
});

test('a product 10 cm wide carries 5 mm and keeps its sides, and land 10 km wide is white to its end', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { scene, floor, camera, snow, draw, look, colorAt, depthsAt } = await yard(0.005);
    scene.add(box([0.1, 0.1, 0.1], [0, 0.05, 0], '#f00'));
    // Level with its top, from 25 cm off its face: a pixel is 0.4 mm.
    Object.assign(camera, {
      near: 0.01,
      fov: (360 / Math.PI) * Math.atan(0.02 / 0.25),
    }).updateProjectionMatrix();
    look([0, 0.105, 0.3], [0, 0.105, 0]);
    const image = draw();
    const top = Array.from({ length: 100 }, (_, y) => kit.light(image, 79, y, 2, 1)).findIndex(
      (light) => light > 0.2,
    );
    const product = [0.125 - 0.0004 * top - 0.1, ...(await depthsAt([0, 0]))];
    const side = colorAt(image, [0, 0.095, 0.05]);

    await snow.set({ ground: { depth: 0.12 } });
    floor.scale.set(10_000 / 14, 1, 10_000 / 14);
    Object.assign(camera, { near: 10, far: 30_000, fov: 50 }).updateProjectionMatrix();
    look([0, 3000, 6000], [0, 0, 0]);
    const land = draw();
    return { product, side, land: [2500, 0, -2000, -4500].map((z) => colorAt(land, [500, 0, z])[1]) };
  });
  expectWithin(seen.product[0], 0.005, 0.15);
  expectWithin(seen.product[1], 0.005, 0.01);
  expect(seen.side[0]).toBeGreaterThan(10 * seen.side[1]);
  for (const light of seen.land) expect(light).toBeCloseTo(0.55, 1);
});

test('what cannot be seen holds no snow and gives no shelter', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const { scene, snow, slab } = await yard();
    const map = Object.assign(new THREE.DataTexture(new Uint8Array(4), 1, 1), { needsUpdate: true });
    const found = [];
    scene.add(slab);
    for (const settings of [
      { transparent: true, opacity: 0 },
      { colorWrite: false },
      { visible: false },
      { transparent: true, map },
      { alphaHash: true, map },
      { transparent: true, blending: THREE.AdditiveBlending },
    ]) {
      slab.material = new THREE.MeshStandardMaterial(settings);
      const { terrain, snow: depths } = await snow.readGround([[0, 0]]);
      found.push([terrain[0], depths[0]]);
    }
    return found;
  });
  expect(seen).toEqual(Array(6).fill([expect.closeTo(0), expect.closeTo(DEPTH)]));
});

test('levels of detail, batches and textures that arrive late are followed', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const { scene, floor, snow, draw, look, isSnowyAt } = await yard();
    const topAt = async (x) => Math.round((await snow.readGround([[x, 0]])).terrain[0]) + 0;
    const lod = new THREE.LOD()
      .addLevel(box([1, 2, 1], [0, 0, 0]), 0)
      .addLevel(box([1, 4, 1], [0, 0, 0]), 20);
    scene.add(lod.translateX(-4));
    const levels = [];
    for (const range of [5, 40, 5]) {
      look([0, range, 1], [0, 0, 0]);
      draw();
      levels.push(await topAt(-4));
    }

    const batch = new THREE.BatchedMesh(4, 100, 100, floor.material);
    const cube = batch.addGeometry(new THREE.BoxGeometry());
    const put = (id, x, y) => batch.setMatrixAt(id, new THREE.Matrix4().setPosition(x, y - 0.5, 0));
    const [first, second] = [batch.addInstance(cube), batch.addInstance(cube)];
    put(first, 0, 1);
    put(second, 2, 2);
    scene.add(batch);
    const batched = [await topAt(0), await topAt(2), isSnowyAt([2, 2.1, 0])];
    batch.setVisibleAt(first, false);
    put(second, 2, 3);
    batched.push(await topAt(0), await topAt(2));
    scene.remove(batch, lod);

    const map = new THREE.DataTexture(new Uint8Array(4), 1, 1);
    map.needsUpdate = true;
    const awning = box([6, 0.1, 6], [0, 0.95, 0]);
    awning.material = new THREE.MeshLambertMaterial({ color: '#000', map, alphaTest: 0.5 });
    scene.add(awning);
    const late = [isSnowyAt([0, 0.1, 0], 0.6)];
    map.image.data.fill(255);
    map.needsUpdate = true;
    late.push(isSnowyAt([0, 0.1, 0], 0.6));
    return { levels, batched, late };
  });
  expect(seen).toEqual({ levels: [1, 2, 1], batched: [1, 2, true, 0, 3], late: [true, false] });
});

test("the roles 'coat' and 'clear': one shelters nothing, and the other stays bare, with a bank", async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { scene, slab, depthsAt, isSnowyAt, draw, look, colorAt } = await yard(0.3);
    const road = marked(box([2, 0.1, 14], [5, -0.045, 0], '#f00'), 'clear');
    scene.add(marked(slab, 'coat'), road);
    look([5, 0.15, 0], [3.9, 0.15, 0]);
    return {
      bank: Math.min(...colorAt(draw(), [3.9, 0.15, 0])) > 0.3,
      depths: await depthsAt([0, 1, 0], [5, 0], [3, 5]),
      snowy: [isSnowyAt([0, 3, 0]), isSnowyAt([5, 0, 0]), isSnowyAt([4.1, 0, 0])],
    };
  });
  expect(seen).toEqual({
    bank: true,
    depths: [0.3, 0, 0.3].map((depth) => expect.closeTo(depth)),
    snowy: [true, false, false],
  });
});

test('what moves takes its snow along in the same frame, and leaves no bare patch; a fast wheel leaves an unbroken track', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { scene, floor, draw, look, colorAt, depthsAt } = await yard();
    floor.scale.set(3, 1, 3);
    const lorry = box([4, 1, 3], [-12, 0.9, -4]);
    const wheel = new THREE.Mesh(
      new THREE.CylinderGeometry(0.35, 0.35, 0.25).rotateX(Math.PI / 2),
      floor.material,
    );
    const car = marked(new THREE.Group().add(box([3, 1, 1.5], [0, 0.9, 0]), wheel.translateY(0.35)), 'carry');
    scene.add(lorry, car.translateX(-12).translateZ(3));
    const caps = [];
    for (let frame = 0; frame < 10; frame++) {
      for (const moving of [lorry, car]) moving.position.x = -12 + 1.5 * frame;
      // From the side, the snow on their roofs stands against the black sky.
      look([car.position.x, 1.45, 0], [car.position.x, 1.45, frame % 2 ? 3 : -4]);
      caps.push(Math.min(...colorAt(draw(1 / 30), [car.position.x, 1.45, frame % 2 ? 3 : -4])) > 0.3);
    }
    const xs = Array.from({ length: 130 }, (_, step) => -11.5 + step / 10);
    return {
      caps,
      way: Math.min(...(await depthsAt(...xs.map((x) => [x, 0.2, -4])))),
      track: Math.max(...(await depthsAt(...xs.map((x) => [x, 0.2, 3])))),
      beside: Math.min(...(await depthsAt(...xs.map((x) => [x, 0.2, 3.5])))),
    };
  });
  expect(seen.caps).toEqual(Array(10).fill(true));
  for (const depth of [seen.way, seen.beside]) expectWithin(depth, DEPTH, 0.01);
  expect(seen.track).toBeLessThan(0.01);
});

test('the ground under a bench takes tracks that leave the bench alone; a press has rims, and slumps', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { scene, snow, depthsAt } = await yard(0.3);
    const [foot, bench] = [
      marked(box([0.3, 0.2, 0.3], [0, 0.1, 0]), 'press'),
      box([2, 0.05, 0.6], [0, 0.8, 0]),
    ];
    scene.add(foot, bench);
    snow.render(0.01);
    scene.remove(foot);
    snow.press({ from: [4, -1], to: [4, 1], radius: 0.2, depth: 0.3 });
    const across = () => depthsAt([4, 0], [4.12, 0], [4.22, 0]);
    const fresh = await across();
    for (let frame = 0; frame < 6; frame++) snow.render(1);
    return { bench: await depthsAt([0, 0], [0, 0.5, 0], [0.6, 0.5, 0]), fresh, slumped: await across() };
  });
  expect(seen.bench.slice(0, 2)).toEqual([expect.closeTo(0.3), 0]);
  expect(seen.bench[2]).toBeGreaterThan(0.05);
  expect(seen.fresh[0]).toBeLessThan(0.01);
  expect(seen.fresh[2]).toBeGreaterThan(0.32);
  expect(seen.slumped[1]).toBeGreaterThan(seen.fresh[1] + 0.05);
  expect(seen.slumped[2]).toBeLessThan(seen.fresh[2] - 0.05);
});

test('every kind of material wears the same snow, and keeps what it does and its own nodes', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { scene, floor, draw, look, colorAt } = await yard();
    const { vec3, vec4, positionLocal } = THREE.TSL;
    scene.remove(floor);
    const red = { color: '#f00' };
    const materials = [
      new THREE.MeshStandardMaterial({ ...red, metalness: 0.3 }),
      new THREE.MeshPhysicalMaterial({ ...red, clearcoat: 1, sheen: 1, transmission: 0.2 }),
      new THREE.MeshPhongMaterial({ color: '#000', emissive: '#f00', flatShading: true }),
      new THREE.MeshToonMaterial(red),
      new THREE.MeshBasicMaterial(red),
      new THREE.MeshLambertNodeMaterial({ colorNode: vec3(1, 0, 0), positionNode: positionLocal.mul(1.01) }),
      Object.assign(new THREE.NodeMaterial(), { fragmentNode: vec4(1, 0, 0, 1) }),
    ];
    const cube = marked(box([1, 1, 1], [0, 0, 0]), 'coat');
    scene.add(cube);
    look([0, 2, 2], [0, 0, 0]);
    const faces = () => {
      const image = draw();
      return [colorAt(image, [0, 0.5, 0])[1], colorAt(image, [0, 0, 0.5])];
    };
    const before = JSON.stringify(materials);
    const found = materials.map((material) => {
      cube.material = material;
      return faces();
    });
    const isUnchanged = JSON.stringify(materials) === before;
    cube.material = materials[0];
    materials[0].color.set('#00f');
    await kit.frames(1);
    return { found, isUnchanged, recolored: faces()[1] };
  });
  for (const [top, [red, green]] of seen.found) {
    expect(top).toBeGreaterThan(0.45);
    expect(top).toBeLessThan(0.7);
    expect(red).toBeGreaterThan(Math.max(5 * green, 0.2));
  }
  expect(seen.isUnchanged).toBe(true);
  expect(seen.recolored[2]).toBeGreaterThan(5 * seen.recolored[0]);
});

test('snow spans the gaps between slats all along them, at any angle to its grid', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const { scene, floor, renderer, draw, look } = await yard(0.4);
    scene.remove(floor).background.set('#f00');
    renderer.setSize(320, 200);
    look([0, 1.6, 0.01], [0, 0, 0]);
    return [0.015, 0.045, 0.07].map((gap, index) => {
      const slats = [-2, -1, 0, 1, 2].map((at) => box([1.6, 0.03, 0.12], [0, 0, at * (0.12 + gap)]));
      const seat = new THREE.Group().add(...slats).rotateY(0.15 + 0.2 * index);
      scene.add(seat);
      const image = draw();
      scene.remove(seat);
      const greens = Array.from(
        { length: 100 * 40 },
        (_, at) => kit.color(image, 110 + (at % 100), 80 + Math.floor(at / 100), 1, 1)[1],
      );
      return Math.min(...greens);
    });
  });
  for (const darkest of seen) expect(darkest).toBeGreaterThan(0.3);
});

test('snow that reaches in under a thin ledge does not come out behind it', async ({ page }) => {
  const snowy = await page.evaluate(async (depth) => {
    const { scene, floor, isSnowyAt } = await yard(depth);
    scene.add(box([1, 0.04, 0.5], [0, 0.43, 0]), box([1, 0.02, 0.04], [0, 0.51, -0.27]));
    scene.remove(floor);
    return [0, -0.31, -0.32].map((z) => isSnowyAt([0, 0.52, z], 0.6));
  }, DEPTH);
  expect(snowy).toEqual([true, false, false]);
});

test('the coat is whole on a face of 62°, and leaves no blotch on one of 71°', async ({ page }) => {
  const shares = await page.evaluate(async (depth) => {
    const { scene, floor, look, draw } = await yard(depth);
    scene.remove(floor);
    return [62, 71].map((degrees) => {
      const face = marked(box([6, 0.02, 6], [0, 0, 0]), 'coat');
      face.rotation.x = (degrees * Math.PI) / 180;
      scene.add(face);
      look([0, 2 * Math.cos(face.rotation.x), 2 * Math.sin(face.rotation.x)], [0, 0, 0]);
      const { data } = draw();
      scene.remove(face);
      return data.filter((value, at) => at % 4 === 1 && value > 100).length / (data.length / 4);
    });
  }, DEPTH);
  expect(shares).toEqual([1, 0]);
});
