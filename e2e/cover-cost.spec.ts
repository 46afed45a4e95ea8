// What lying snow costs a three.js scene, by counts. `npm run bench:cover` gives the times.
import { expect } from './support/fixtures.ts';
import { test } from './support/three-test.ts';

/** On a page that has this, no frame is submitted. */
const loadCrowd = (page) =>
  page.evaluate(async () => {
    window.Crowd = (await import('/e2e/perf/crowd.ts')).Crowd;
  });

test('among 10,000 meshes, a box that turns adds under 15% to the draw calls, and a camera that turns under 30%', async ({
  page,
}) => {
  await loadCrowd(page);
  const [bare, snowy] = await page.evaluate(async () => {
    const crowd = await Crowd.create('meshes', 10_000);
    const { camera, turning } = crowd;
    const draws = async () => [
      (await crowd.costOf(3, 3, () => turning.rotateY(0.1))).draws,
      (await crowd.costOf(6, 0, () => camera.rotateOnWorldAxis(camera.up, Math.PI / 3))).draws,
    ];
    const without = await draws();
    await crowd.letItSnow();
    return [without, await draws()];
  });
  expect(bare[0]).toBeGreaterThan(1000);
  expect(snowy[0]).toBeLessThan(1.15 * bare[0]);
  expect(snowy[1]).toBeLessThan(1.3 * bare[1]);
});

test('motion among instances, still pressers and an emitter on the ground add no survey and cast no ray', async ({
  page,
}) => {
  await loadCrowd(page);
  const seen = await page.evaluate(async () => {
    const crowd = await Crowd.create('instances', 400);
    const { scene, turning, boxes } = crowd;
    await crowd.letItSnow({ weather: { rate: 0.1 }, emitters: [{ onGround: true, rate: 0 }] });
    const still = await crowd.costOf(3, 2);
    for (let index = 0; index < 50; index++)
      scene.add(marked(box([0.2, 0.2, 0.2], [index / 4, 0.1, 0.7]), 'press'));
    const pressers = await crowd.costOf(3, 2);
    scene.remove(...scene.children.slice(-50));
    const turned = await crowd.costOf(3, 4, () => turning.rotateY(0.1));
    const slid = await crowd.costOf(3, 4, (frame) => {
      boxes.setMatrixAt(7, new THREE.Matrix4().setPosition(frame / 10, 0.3, 2));
      boxes.instanceMatrix.needsUpdate = true;
    });
    return { still, pressers, turned, slid };
  });
  expect(seen.pressers.submits).toBe(seen.still.submits);
  for (const moving of [seen.turned, seen.slid]) {
    expect(moving.draws).toBe(seen.still.draws);
    expect(moving.submits).toBeLessThanOrEqual(seen.still.submits + 1);
  }
  for (const { raycasts } of Object.values(seen)) expect(raycasts).toBe(0);
});

test('the blanket on flat ground has at most 200,000 triangles from any side, in under 80 MB', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const made = [];
    for (const method of ['createBuffer', 'createTexture']) {
      const create = GPUDevice.prototype[method];
      GPUDevice.prototype[method] = function (descriptor) {
        made.push(create.call(this, descriptor));
        return made.at(-1);
      };
    }
    const { snow, renderer, floor, camera, draw, look } = await yard();
    const { device } = renderer.backend;
    draw();
    const texelBytes = { rgba32float: 16, rgba16float: 8 };
    const bytesOf = ({ size, width, height, depthOrArrayLayers, format }) =>
      size ?? width * height * depthOrArrayLayers * (texelBytes[format] ?? 4);
    const bytes = made.reduce((sum, one) => sum + bytesOf(one), 0);
    renderer.setSize(900, 500);
    floor.scale.set(200, 1, 200);
    Object.assign(camera, { fov: 75 }).updateProjectionMatrix();
    const drawCounts = made.find(({ label }) => label === 'Blanket.drawCounts');
    const trianglesFrom = async (eye, target) => {
      look(eye, target);
      draw();
      const copy = device.createBuffer({ size: 4, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(drawCounts, 0, copy, 0, 4);
      device.queue.submit([encoder.finish()]);
      await copy.mapAsync(GPUMapMode.READ);
      return new Uint32Array(copy.getMappedRange())[0] / 3;
    };
    const triangles = [
      await trianglesFrom([0, 0.5, 0], [9, 0, 9]),
      await trianglesFrom([0, 2, 0], [3, 0, 0]),
      await trianglesFrom([0, 20, 0], [1, 0, 0]),
      await trianglesFrom([0, 2, 0], [1, 90, 0]),
    ];
    await snow.set({ quality: 'low' });
    return { triangles, bytes, coarse: await trianglesFrom([0, 2, 0], [3, 0, 0]) };
  });
  for (const triangles of seen.triangles.slice(0, 3)) {
    expect(triangles).toBeGreaterThan(5000);
    expect(triangles).toBeLessThanOrEqual(200_000);
  }
  expect(seen.triangles[3]).toBe(0);
  expect(seen.coarse).toBeLessThan(0.4 * seen.triangles[1]);
  expect(seen.bytes).toBeLessThan(80e6);
});

test('meshes and materials that the host has removed and disposed of are let go', async ({ page }) => {
  await page.evaluate(async () => {
    window.made = await yard();
    const { scene, draw } = made;
    const map = Object.assign(new THREE.DataTexture(new Uint8Array(4).fill(255), 1, 1), {
      needsUpdate: true,
    });
    const meshes = [
      box([2, 1, 2], [0, 1, 0]),
      box([2, 1, 2], [3, 1, 0]),
      marked(box([1, 1, 1], [-3, 0.5, 0]), 'carry'),
    ];
    meshes[1].material = new THREE.MeshStandardMaterial({ map, alphaTest: 0.5 });
    scene.add(...meshes);
    draw(0.01);
    window.references = meshes.flatMap((mesh) => [new WeakRef(mesh), new WeakRef(mesh.material)]);
    scene.remove(...meshes);
    // three.js itself keeps the latest material that had a map.
    scene.add(new THREE.Mesh(new THREE.BoxGeometry(), meshes[1].material.clone()));
    for (const part of [map, ...meshes.flatMap(({ geometry, material }) => [geometry, material])])
      part.dispose();
  });
  for (let frame = 0; frame < 3; frame++)
    await page.evaluate(() => kit.frames(1).then(() => void made.draw(0.01)));
  await page.requestGC();
  expect(await page.evaluate(() => references.map((reference) => reference.deref()?.type ?? null))).toEqual(
    Array(6).fill(null),
  );
});
