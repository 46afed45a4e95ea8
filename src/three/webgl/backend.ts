// The lighter snow, for where there is no WebGPU: the coat, and flakes without state.
import type * as THREE from 'three/webgpu';
import { SnowError } from '../../core/error.ts';
import { Snowpack } from '../../snow/lying/snowpack.ts';
import type { Backend, Setup, Shot } from '../backend.ts';
import { cameraInMetres } from '../cameras.ts';
import { Lighting } from '../lighting.ts';
import { type AnyRenderer, isClassic } from '../renderers.ts';
import { SceneWatch } from '../scene/watch.ts';
import type { MaterialSwapper } from '../shading/coat-materials.ts';
import { SnowInputs } from '../shading/inputs.ts';
import { spellIn } from '../weather.ts';
import { createBumps } from './bumps.ts';
import { classicDialect } from './classic-dialect.ts';
import type { Dialect } from './dialect.ts';
import { StatelessFlakes } from './flakes.ts';
import { nodeDialect } from './node-dialect.ts';
import { Shelter } from './shelter.ts';

class WebGlSnow implements Backend {
  readonly name = 'webgl';
  private readonly snowpack = new Snowpack();
  private readonly watch: SceneWatch;
  private readonly lighting: Lighting;
  private readonly shelter: Shelter;
  private readonly inputs: SnowInputs;
  private readonly coat: MaterialSwapper;
  private readonly flakes: StatelessFlakes;
  /** `apply` sets it before any other method is called. */
  private setup!: Setup;
  /** After a lost context, the renderer restores everything but the contents of render targets. */
  private readonly onRestored = (): void => {
    this.shelter.spoil();
    this.lighting.forget();
  };

  constructor(
    private readonly renderer: AnyRenderer,
    private readonly scene: THREE.Scene,
    dialect: Dialect,
  ) {
    this.lighting = new Lighting(renderer, scene);
    this.shelter = new Shelter(renderer, dialect);
    this.watch = new SceneWatch(scene, { spoil: (area) => this.shelter.spoil(area) });
    this.inputs = new SnowInputs(
      { exposure: this.shelter.texture, bumps: createBumps() },
      this.lighting.skyLight,
    );
    this.coat = dialect.swapperFor(this.inputs, this.watch);
    this.flakes = new StatelessFlakes(dialect, this.inputs);
    renderer.domElement.addEventListener('webglcontextrestored', this.onRestored);
  }

  async apply(setup: Setup): Promise<void> {
    const { settings, space } = setup;
    this.flakes.configure(setup);
    if (settings.ground.depth !== this.snowpack.startDepth) this.snowpack.reset(settings.ground.depth);
    this.watch.useSpace(space);
    this.inputs.configure(settings, space);
    this.setup = setup;
  }

  draw({ camera, kind, dt }: Shot, drawScene: () => void): void {
    const { watch, snowpack, shelter, inputs, flakes, setup } = this;
    if (kind === 'leading') watch.update(camera, dt);
    const seen = cameraInMetres(this.renderer, camera, watch);
    if (kind === 'leading') {
      // Nothing is pressed here, so the stamps are dropped.
      watch.takeStamps(false);
      snowpack.add(spellIn(setup.settings, dt));
      flakes.advance(dt, setup);
      shelter.follow(watch, seen);
      inputs.follow(seen.focus, snowpack, {
        windows: shelter.windows,
        fadesWithHeight: Number(seen.span === 0),
      });
    }
    if (kind !== 'aside') {
      const measured = this.lighting.measure(watch.lights, seen.focus, watch.space);
      inputs.light(measured);
      flakes.place(setup, seen, measured);
    }
    const drawCoated = snowpack.openDepth > 0 ? () => this.coat.during(drawScene) : drawScene;
    const draw = (): void => flakes.during(this.scene, drawCoated);
    if (kind === 'leading') watch.withMatricesAsTheyAre(draw);
    else draw();
  }

  dispose(): void {
    this.renderer.domElement.removeEventListener('webglcontextrestored', this.onRestored);
    for (const part of [this.lighting, this.shelter, this.inputs, this.coat, this.flakes]) part.dispose();
  }
}

export function startOnWebGl(renderer: AnyRenderer, scene: THREE.Scene): Backend {
  const context = renderer.getContext() as WebGL2RenderingContext;
  if (context.isContextLost())
    throw new SnowError(
      'device-lost',
      'The renderer has lost its WebGL context. Try again once that is restored.',
    );
  if (!context.getExtension('EXT_color_buffer_float'))
    throw new SnowError(
      'unsupported',
      'This device has no WebGPU, and its WebGL lacks EXT_color_buffer_float. Draw the scene without snow.',
    );
  return new WebGlSnow(
    renderer,
    scene,
    isClassic(renderer) ? classicDialect(renderer) : nodeDialect(renderer),
  );
}
