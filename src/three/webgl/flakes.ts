import * as THREE from 'three/webgpu';
import {
  add,
  clamp,
  linearColor,
  perAxis,
  randomStream,
  scale,
  subtract,
  type Vec3,
  wrap,
} from '../../core/math.ts';
import { resolve } from '../../core/options/resolve.ts';
import { fallSpeedOf, HABITS } from '../../core/science/habits.ts';
import { typicalDiameter } from '../../core/science/snowfall.ts';
import { saltOf } from '../../core/settings.ts';
import { coneOf } from '../../core/world.ts';
import type { Camera } from '../../layer/camera.ts';
import { countOf } from '../../layer/options.ts';
import { drawnDiameterOf } from '../../snow/flakes/look.ts';
import type { Setup } from '../backend.ts';
import type { SceneLighting } from '../lighting.ts';
import { withTemporaryChild } from '../renderers.ts';
import type { SnowInputs } from '../shading/inputs.ts';
import { windOf } from '../weather.ts';
import type { Dialect } from './dialect.ts';
import { createFlakeUniforms, flakeProgram, SPEED_STEPS, SWAY_PERIOD } from './flake-program.ts';

/** An `auto` count is this share of what it is on WebGPU, within these bounds. No count is more than `MOST_FLAKES`. */
const AUTO_SHARE = 0.2;
const AUTO_COUNTS = [10_000, 80_000] as const;
const MOST_FLAKES = 200_000;
/** In metres: the outermost shell of a volume that follows the camera. Its centre is `LEAD` of that ahead of the eye. */
const FOLLOWING_SIZE: Vec3 = [54, 27, 54];
const LEAD = 0.27;
/** In metres: the span of an orthographic view in which flakes have their true size. They scale with the span. */
const TRUE_SIZE_SPAN = 12;
/** Flakes are dealt to the shells in this pattern. Shell 0 is the outermost. */
const SHELLS = [0, 0, 0, 1, 1, 1, 1, 2];
/** A triangle around a circle with the radius of a flake's faintest edge. */
const CORNERS = [0, 1, 2].map((third) =>
  new THREE.Vector2(3, 0).rotateAround(new THREE.Vector2(), (third * 2 * Math.PI) / 3),
);
/** In metres, at a flutter or a turbulence of 1. */
const SWAY = 0.25;

/** One triangle for each flake. A larger count with the same seed starts with the same flakes. */
function geometryOf(count: number, seed: number): THREE.BufferGeometry {
  const random = randomStream(saltOf(seed));
  const starts = new Float32Array(9 * count);
  const traits = new Float32Array(12 * count);
  for (let flake = 0; flake < count; flake++) {
    const start = perAxis(random);
    const sizeAndSpeed = random();
    for (const [index, { x, y }] of CORNERS.entries()) {
      starts.set(start, 3 * (3 * flake + index));
      traits.set([x, y, sizeAndSpeed, SHELLS[flake % SHELLS.length] as number], 4 * (3 * flake + index));
    }
  }
  return new THREE.BufferGeometry()
    .setAttribute('position', new THREE.BufferAttribute(starts, 3))
    .setAttribute('traits', new THREE.BufferAttribute(traits, 4));
}

/** The falling snow on WebGL: one ordinary mesh. */
export class StatelessFlakes {
  count = 0;
  private readonly uniforms = createFlakeUniforms();
  private readonly mesh: THREE.Mesh<THREE.BufferGeometry, THREE.Material>;
  private readonly lastGroup = Object.assign(new THREE.Group(), { renderOrder: Number.MAX_VALUE });
  private seed = Number.NaN;
  private radii: Vec3 = [0, 0, 0];
  private fallSpeed = 0;
  private time = 0;
  private blown: Vec3 = [0, 0, 0];
  private fallen = 0;

  constructor(
    dialect: Dialect,
    private readonly inputs: SnowInputs,
  ) {
    // It blends, but is drawn as the last opaque object, since a transmissive material shows only opaque ones behind it.
    const material = Object.assign(dialect.materialOf(flakeProgram(inputs, this.uniforms)), {
      blending: THREE.CustomBlending,
      blendSrcAlpha: THREE.OneFactor,
      blendDstAlpha: THREE.OneMinusSrcAlphaFactor,
      depthWrite: false,
    });
    this.mesh = Object.assign(new THREE.Mesh(undefined, material), {
      name: 'snow',
      frustumCulled: false,
      matrixAutoUpdate: false,
    });
    this.lastGroup.add(this.mesh).traverse(({ layers }) => layers.enableAll());
  }

  configure({ settings, level }: Setup): void {
    const { flakes, weather, wind, seed, color, brightness } = settings;
    const count = Math.min(countOf(settings, clamp(AUTO_SHARE * level.flakes, ...AUTO_COUNTS)), MOST_FLAKES);
    if (seed !== this.seed || 3 * count > this.mesh.geometry.getAttribute('position').count) {
      this.mesh.geometry.dispose();
      this.mesh.geometry = geometryOf(count, seed);
    }
    this.mesh.geometry.setDrawRange(0, 3 * count);
    this.count = count;
    this.seed = seed;
    const options = resolve({ flakes, weather });
    const radius = drawnDiameterOf(options, count) / 2;
    const { diameter } = flakes;
    this.radii =
      diameter === 'auto'
        ? [0.4 * radius, 0, 0.4 * radius]
        : [diameter[0] / 2, (diameter[1] - diameter[0]) / 2, 0];
    this.fallSpeed = fallSpeedOf(HABITS[flakes.habit], typicalDiameter(options));
    this.uniforms.sway.value = SWAY * Math.hypot(flakes.flutter, wind.turbulence);
    this.uniforms.tint.value.set(...scale(linearColor(color), brightness));
  }

  advance(dt: number, { settings }: Setup): void {
    this.time += dt;
    const gust = 1 + 0.25 * settings.wind.gust * (Math.sin(0.9 * this.time) + Math.sin(0.37 * this.time));
    const wind = scale(windOf(settings), gust);
    this.blown = add(this.blown, scale(wind, dt));
    this.fallen += this.fallSpeed * dt;
    this.uniforms.velocity.value.set(wind[0], -this.fallSpeed, wind[2]);
    this.uniforms.clock.value = wrap(this.time / SWAY_PERIOD, 1);
  }

  /** Centres the volume on a camera, and sets the lamps and the fog. */
  place({ settings, space }: Setup, { focus, forward, span }: Camera, { lights, fog }: SceneLighting): void {
    const { uniforms, mesh } = this;
    const { volume } = settings.flakes;
    const isNested = volume === 'auto' && span === 0;
    const following = { center: focus, size: isNested ? FOLLOWING_SIZE : perAxis(() => span) };
    const { center, size } = volume === 'auto' ? following : volume;
    uniforms.origin.value.set(...center).sub(this.inputs.focus.value);
    uniforms.size.value.set(...size);
    uniforms.lead.value.set(...perAxis((axis) => (isNested ? LEAD * forward[axis] * size[axis] : 0)));
    uniforms.isNested.value = Number(isNested);
    uniforms.travel.value.set(...perAxis((axis) => wrap(this.blown[axis] - center[axis], size[axis])));
    uniforms.fallen.value = wrap(this.fallen, SPEED_STEPS * size[1]);
    uniforms.radii.value.set(...scale(this.radii, volume === 'auto' && span > 0 ? span / TRUE_SIZE_SPAN : 1));
    uniforms.fogRange.value.set(...fog.range);
    uniforms.fogDensity.value = fog.density;
    for (const [index, { placeAndReach, colorAndDecay, cone }] of uniforms.lamps.entries()) {
      const { position = center, color = [0, 0, 0], decay = 2, reach = 0 } = lights[index] ?? {};
      const { axis, coneOffset } = coneOf(lights[index]?.cone);
      placeAndReach.value.set(...subtract(position, center), reach > 0 ? reach ** -2 : 0);
      colorAndDecay.value.set(...color, decay / 2);
      cone.value.set(...axis, coneOffset);
    }
    mesh.matrix.makeTranslation(...center).premultiply(space.worldFromMetres);
    mesh.matrixWorld.copy(mesh.matrix);
  }

  during(scene: THREE.Scene, draw: () => void): void {
    if (this.count === 0) draw();
    else withTemporaryChild(scene, this.lastGroup, draw);
  }

  dispose(): void {
    this.mesh.geometry.dispose();
    this.mesh.material.dispose();
  }
}
