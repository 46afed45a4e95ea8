import * as THREE from 'three/webgpu';
import type { Vec2 } from '../../core/math.ts';
import type { HostPicture } from '../../layer/frames.ts';
import type { HostedSnowfall } from '../../layer/snowfall.ts';
import type { Shot } from '../backend.ts';
import { cameraInMetres } from '../cameras.ts';
import { gpuTextureOf } from '../internals.ts';
import {
  type RenderArguments,
  type RenderObject,
  withRenderObject,
  withTemporaryChild,
} from '../renderers.ts';
import type { SceneWatch } from '../scene/watch.ts';
import type { TemporalAa } from '../temporal.ts';
import { FlakeMemory } from './flake-memory.ts';
import { GlassMap, type HeldDraw } from './glass.ts';
import { OpenPass, renderIdOf } from './open-pass.ts';

const materialOf = ([_object, _scene, _camera, _geometry, material]: RenderArguments): THREE.Material =>
  material;

/** Whether three.js puts a material into its transparent list. */
function isSeenThrough(material: THREE.Material): boolean {
  const {
    transmission = 0,
    transmissionNode,
    backdropNode,
  } = material as Partial<THREE.MeshPhysicalNodeMaterial>;
  return material.transparent || transmission > 0 || Boolean(transmissionNode ?? backdropNode);
}

/** A purely additive draw looks the same before the flakes as after them, so they need not be sorted around it. */
function isGlass({ draw }: HeldDraw): boolean {
  const material = materialOf(draw);
  return material.blending !== THREE.AdditiveBlending || material.depthWrite;
}

function replay(held: HeldDraw[], next: RenderObject): void {
  for (const { draw, side } of held) {
    const material = materialOf(draw);
    const present = material.side;
    material.side = side;
    next(...draw);
    material.side = present;
  }
}

/** A transparent mesh that sorts after all others, and covers no pixel. */
function createMarker(): THREE.Mesh<THREE.BufferGeometry, THREE.Material> {
  const geometry = new THREE.BufferGeometry().setAttribute(
    'position',
    new THREE.Float32BufferAttribute(9, 3),
  );
  const marker = new THREE.Mesh(
    geometry,
    new THREE.MeshBasicMaterial({ transparent: true, depthWrite: false }),
  );
  marker.layers.enableAll();
  return Object.assign(marker, { frustumCulled: false, renderOrder: Number.MAX_VALUE });
}

/**
 * Draws flakes and particles within three.js's own renders of a scene, those for mirrors too. Transparent draws are held
 * back to the end of a render. Then come the flakes behind the nearest of them, those draws, and the other flakes.
 */
export class FlakePasses {
  private readonly marker = createMarker();
  private readonly lastGroup = Object.assign(new THREE.Group(), { renderOrder: Number.MAX_VALUE }).add(
    this.marker,
  );
  private readonly glassMap: GlassMap;
  private readonly memory: FlakeMemory;
  /** To throw inside a render would leave the renderer broken, so an error waits until that is over. */
  private failure: unknown;

  constructor(
    private readonly renderer: THREE.Renderer,
    private readonly scene: THREE.Scene,
    private readonly falling: HostedSnowfall,
    private readonly watch: SceneWatch,
  ) {
    this.glassMap = new GlassMap(renderer);
    this.memory = new FlakeMemory(falling);
    this.lastGroup.layers.enableAll();
  }

  during(shot: Shot, draw: () => void): void {
    const intercept = (next: RenderObject): RenderObject => this.intercepting(shot, next);
    withTemporaryChild(this.scene, this.lastGroup, () => withRenderObject(this.renderer, intercept, draw));
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure;
  }

  dispose(): void {
    for (const part of [this.glassMap, this.marker.geometry, this.marker.material]) part.dispose();
  }

  private intercepting(shot: Shot, next: RenderObject): RenderObject {
    const { renderer, marker } = this;
    /** By render id, since a mirror nests one render in another: the draws held back, or the pass once its flakes are drawn. */
    const renders = new Map<number, HeldDraw[] | OpenPass>();
    return (...draw) => {
      const [object, scene] = draw;
      const material = materialOf(draw);
      const id = scene === this.scene && isSeenThrough(material) ? renderIdOf(renderer) : undefined;
      if (id === undefined) return next(...draw);
      const held = renders.get(id) ?? [];
      if (held instanceof OpenPass) {
        // A host's own sorting may put something after the marker.
        held.resume();
        return next(...draw);
      }
      if (object === marker) {
        renders.set(id, this.finish(held, draw, next, shot));
      } else {
        held.push({ draw, side: material.side });
        renders.set(id, held);
      }
    };
  }

  /** Runs when three.js reaches the marker: draws the flakes behind glass, the held draws, and then the other flakes. */
  private finish(held: HeldDraw[], marker: RenderArguments, next: RenderObject, shot: Shot): OpenPass {
    const { renderer, watch } = this;
    const [, scene, camera] = marker;
    const pass = new OpenPass(renderer);
    const target = scene.overrideMaterial || 'isArrayCamera' in camera ? undefined : pass.picture;
    if (!target || !this.fitMemory([target.depth.width, target.depth.height])) {
      replay(held, next);
      return pass;
    }
    const picture = {
      ...target,
      camera: cameraInMetres(renderer, camera, watch),
      isClear: target.isClear && !scene.background,
    };
    const pauseAndDrawFlakes = (glass: HostPicture['glass']): void => {
      // Drawing the marker ends any open occlusion query, which must happen before the pass ends.
      if (pass.hasQueries) next(...marker);
      pass.pause();
      this.drawFlakes({ ...picture, glass });
    };
    const glass = held.filter(isGlass);
    const mapGlass = (): GPUTexture => this.glassMap.draw(glass, camera, picture, watch.space.unit);
    let distances = glass.length > 0 ? mapGlass() : undefined;
    if (distances) {
      pauseAndDrawFlakes({ distances, side: 'behind' });
      pass.resume();
    }
    const { version } = this.glassMap;
    replay(held, next);
    // A mirror among those draws may have rendered the scene again, and overwritten the map.
    if (distances && this.glassMap.version !== version) distances = mapGlass();
    const before = distances && ({ distances, side: 'before' } as const);
    if (shot.temporalAa && camera === shot.camera)
      this.postpone({ ...picture, glass: before }, camera, shot.temporalAa);
    else pauseAndDrawFlakes(before);
    if (pass.hasQueries) pass.resume();
    return pass;
  }

  /** Draws the flakes into the result of temporal anti-aliasing, once that is ready. */
  private postpone(
    picture: HostPicture,
    camera: THREE.Camera,
    { afterwards, steadyProjection }: TemporalAa,
  ): void {
    const steady = cameraInMetres(this.renderer, camera, this.watch, steadyProjection);
    afterwards((smoothed) => {
      const color = gpuTextureOf(this.renderer, smoothed);
      if (color.width !== picture.depth.width || color.height !== picture.depth.height) return;
      const target = { format: color.format, sampleCount: 1 };
      this.drawFlakes({ ...picture, camera: steady, color, resolveTarget: undefined, target });
    });
  }

  private drawFlakes(picture: HostPicture): void {
    this.falling.gpu.submit((encoder) => this.falling.draw(encoder, picture));
  }

  private fitMemory(size: Vec2): boolean {
    try {
      return this.memory.fit(size);
    } catch (error) {
      this.failure = error;
      return false;
    }
  }
}
