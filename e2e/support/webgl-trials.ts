// What the snow on WebGL must do, in any browser. Each trial measures inside a page that has three.ts, and is then judged.
import { expect, expectWithin } from './fixtures.ts';

/** The settings of `boxes` for the two renderers. Without WebGPU, the second falls back by itself. */
export const WEBGL_RENDERERS = {
  WebGLRenderer: { classic: true },
  'a WebGPURenderer that has fallen back': {},
};

const coat = {
  title: 'the coat has soft shelter, follows the weather, and goes with what moves',
  async measure(settings) {
    const { snow, scene, slab, draw, look, colorAt } = await boxes({ weather: { rate: 0 } }, settings);
    slab.scale.set(1.5, 1, 1.5);
    const beam = box([0.08, 0.08, 12], [-5, 5, 0]);
    const [road, crate] = [marked(box([1, 0.02, 1], [5, 0, -5]), 'clear'), box([1, 1, 1], [5, 0.5, 5])];
    scene.add(beam, road, crate);
    const lightAt = (point, range = 2) => {
      look([point[0], point[1] + range, point[2] + 0.01], point);
      return Math.min(...colorAt(draw(), point));
    };
    const open = lightAt([5, 0, 0]);
    const shareAt = (point, range) => lightAt(point, range) / open;
    const found = {
      backend: snow.backend,
      open,
      onSlab: shareAt([0, 3, 0]),
      underBeam: shareAt([-5, 0, 0]),
      onRoad: shareAt([5, 0.01, -5]),
      // From the slab's edge, which is at 3 m, inward.
      underSlab: Array.from({ length: 21 }, (_, step) => {
        look([3 - step / 20, 2, 0.01], [3 - step / 20, 0, 0]);
        return kit.light(draw(), 78, 10, 4, 80) / open;
      }),
    };
    look([5, 0.5, 7], [5, 0.5, 5]);
    found.onSide = colorAt(draw(), [5, 0.5, 5.5])[0];
    for (const x of [4, 3, 0]) {
      crate.position.set(x, 0.5, x);
      draw(0.01);
    }
    found.carried = [shareAt([0, 1, 0], 1), shareAt([5, 0, 5])];
    await snow.set({ weather: { temperature: 10 }, ground: { timeLapse: 10_000 } });
    draw(10);
    found.thawed = shareAt([5, 0, 0]);
    await snow.set({ weather: { temperature: -5, rate: 2 }, ground: { timeLapse: 3600 } });
    draw(1);
    found.fresh = shareAt([5, 0, 0]);
    return found;
  },
  judge({ backend, open, onSlab, underBeam, onRoad, underSlab, onSide, carried, thawed, fresh }) {
    expect([backend, onRoad, onSide, thawed]).toEqual(['webgl', 0, 0, 0]);
    expect(open).toBeGreaterThan(0.4);
    for (const share of [onSlab, underBeam, fresh, ...carried]) expectWithin(share, 1, 0.1);
    expect(underSlab[0]).toBeGreaterThan(0.6);
    expect(underSlab.at(-1)).toBeLessThan(0.02);
    expect(underSlab.filter((share) => share > 0.03 && share < 0.7).length).toBeGreaterThan(2);
  },
};

const flakes = {
  title: 'flakes follow the wind, take the light and the fog, stop at roofs, and show through glass',
  async measure(settings) {
    const high = {
      count: 2000,
      diameter: [0.05, 0.05],
      flutter: 0,
      volume: { center: [0, 20, 0], size: [6, 4, 1] },
    };
    const { snow, scene, sky, draw, look } = await boxes({ flakes: high, ground: { depth: 0 } }, settings);
    look([0, 20, 5], [0, 20, 0]);
    const clear = kit.light(draw());
    const beside = (object) => {
      scene.add(object);
      const color = kit.color(draw());
      scene.remove(object);
      return color;
    };
    const paneOf = (material) =>
      marked(new THREE.Mesh(new THREE.PlaneGeometry(20, 20), material).translateY(20).translateZ(2), false);
    const throughGlass = [
      new THREE.MeshBasicMaterial({ color: '#f00', transparent: true, opacity: 0.5 }),
      new THREE.MeshPhysicalMaterial({
        color: '#ffbcbc',
        transmission: 1,
        roughness: 0,
        specularIntensity: 0,
      }),
    ].map((material) => beside(paneOf(material))[1] / clear);
    scene.fog = new THREE.FogExp2('#000', 0.2);
    const fogged = kit.light(draw()) / clear;
    scene.fog = null;
    scene.remove(sky).add(new THREE.AmbientLight('#000'));
    const lights = [
      new THREE.Group(),
      new THREE.DirectionalLight('#f00', 3),
      new THREE.HemisphereLight('#0f0', '#000', 3),
      new THREE.PointLight('#f0f', 8).translateY(20),
      new THREE.SpotLight('#00f', 8, 0, 0.6).translateY(23),
      new THREE.SpotLight('#00f', 8, 0, 0.6).translateY(17),
    ];
    const lit = lights.map((light) =>
      beside(light)
        .map((channel) => Number(channel > 0.001))
        .join(''),
    );
    scene.add(sky);

    await snow.set({ flakes: { volume: { center: [0, 1.5, 0], size: [10, 2, 1] } } });
    look([0, 1.5, 7], [0, 1.5, 0]);
    const roofed = draw();
    const underRoof = [kit.light(roofed, 60, 40, 40, 20), kit.light(roofed, 10, 40, 30, 20)];

    await snow.set({
      wind: { speed: 2, direction: 0 },
      flakes: { count: 1, diameter: [0.4, 0.4], volume: { center: [0, 20, 0], size: [6, 4, 0.01] } },
    });
    look([0, 20, 5], [0, 20, 0]);
    const places = Array.from({ length: 6 }, () => {
      const red = draw(0.1).data.filter((_, at) => at % 4 === 0);
      const meanOf = (valueAt) =>
        red.reduce((sum, value, at) => sum + value * valueAt(at), 0) /
        red.reduce((sum, value) => sum + value, 0);
      return [meanOf((at) => at % 160), meanOf((at) => Math.floor(at / 160))];
    });
    const pixelsPerMetre = 50 / Math.tan((25 * Math.PI) / 180) / 5;
    // The middle of five steps, since it may wrap around in one.
    const speedAlong = (axis) =>
      places
        .slice(1)
        .map((place, at) => (10 * (place[axis] - places[at][axis])) / pixelsPerMetre)
        .sort((a, b) => a - b)[2];

    await snow.set({ flakes: { count: 'auto', diameter: 'auto', volume: 'auto' } });
    look([9000, 50, 9000], [9000, 50, 0]);
    return {
      throughGlass,
      fogged,
      lit,
      underRoof,
      speed: [speedAlong(0), speedAlong(1)],
      farAway: kit.light(draw(0.1)),
    };
  },
  judge({ throughGlass, fogged, lit, underRoof, speed, farAway }) {
    expect(lit).toEqual(['000', '100', '010', '101', '001', '000']);
    // Half of the green gets through each pane, and 0.37 through the fog. WebGLRenderer blends only roughly in proportion.
    for (const share of [...throughGlass, fogged]) {
      expect(share).toBeGreaterThan(0.2);
      expect(share).toBeLessThan(0.75);
    }
    expect(underRoof[0]).toBe(0);
    expect(underRoof[1]).toBeGreaterThan(0.01);
    expectWithin(speed[0], 2, 0.1);
    expectWithin(speed[1], 1.15, 0.3);
    expect(farAway).toBeGreaterThan(0.0002);
  },
};

const hosting = {
  title:
    'it takes any material, unit, axis and viewport, refuses what it cannot serve, and leaves all as it was',
  async measure(settings) {
    const { renderer, scene, camera, slab, floor, start, pixels, look, colorAt } = await boxes(
      null,
      settings,
    );
    scene.remove(slab, floor);
    const kinds = ['Standard', 'Physical', 'Phong', 'Lambert', 'Toon', 'Basic', 'Matcap', 'Normal'];
    const crates = kinds.map((kind, at) =>
      new THREE.Mesh(new THREE.BoxGeometry(80, 80, 80), new THREE[`Mesh${kind}Material`]()).translateX(
        100 * at - 350,
      ),
    );
    for (const { material } of crates) material.color?.set('#f00');
    const own = crates[0].material;
    own.onBeforeCompile = (sources) => {
      sources.fragmentShader = sources.fragmentShader.replace(
        '#include <color_fragment>',
        'diffuseColor.rgb = diffuseColor.gbr;',
      );
    };
    scene.add(...crates);
    camera.up.set(0, 0, 1);
    Object.assign(camera, { near: 10, far: 10_000 }).updateProjectionMatrix();
    look([0, -500, 500], [0, 0, 0]);
    const bare = () => {
      renderer.render(scene, camera);
      return pixels();
    };
    const [before, state] = [bare(), JSON.stringify([scene.toJSON(), Object.keys(renderer)])];
    const snow = await start({ unit: 0.01, emitters: [{}], physics: { gravity: 3 }, wind: { speed: 0 } });
    snow.render(0.1);
    const snowy = pixels();
    const tops = crates.map(({ position: { x } }) => Math.min(...colorAt(snowy, [x, 0, 40])));
    const sides = crates.map(({ position: { x } }) =>
      [snowy, before].map((image) => String(colorAt(image, [x, -40, -5]))),
    );

    renderer.setScissorTest(true);
    for (const x of [0, 80]) {
      renderer.setViewport(x, 0, 80, 100);
      renderer.setScissor(x, 0, 80, 100);
      snow.render(0, x === 0 ? camera : camera.clone());
    }
    const split = pixels();
    renderer.setScissorTest(false);
    renderer.setViewport(0, 0, 160, 100);
    const halves = [0, 80].map((x) => kit.light(split, x, 0, 80, 100) / kit.light(snowy));

    const calls = [
      () => snow.press({}),
      () => snow.emit(0),
      () => snow.readFlakes(),
      () => snow.readGround([[0, 0]]),
      () => snow.load('sprite', null),
    ];
    const refusals = await Promise.all(calls.map(kit.refusal));
    snow.destroy();
    const isAsBefore =
      kit.changed(before, bare()) === 0 && state === JSON.stringify([scene.toJSON(), Object.keys(renderer)]);
    return { tops, sides, halves, refusals, isAsBefore };
  },
  judge({ tops, sides, halves, refusals, isAsBefore }) {
    for (const light of tops) expect(light).toBeGreaterThan(0.35);
    for (const [snowy, bare] of sides) expect(snowy).toBe(bare);
    for (const share of halves) expectWithin(share, 1, 0.15);
    for (const refusal of refusals) expect(refusal).toMatch(/^unsupported: \w+ needs WebGPU/);
    expect(isAsBefore).toBe(true);
  },
};

export const WEBGL_TRIALS = [coat, flakes, hosting];
