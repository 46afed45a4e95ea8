import * as THREE from 'three/webgpu';
import type { Vec2 } from '../../core/math.ts';
import type { HostPicture } from '../../layer/frames.ts';
import type { HostedSnowfall } from '../../layer/snowfall.ts';
import type { Shot } from '../backend.ts';
import { seenBy } from '../cameras.ts';
import { gpuTextureOf } from '../internals.ts';
import { type RenderArguments, type RenderObject, withGuest, withRenderObject } from '../renderers.ts';
import type { SceneWatch } from '../scene/watch.ts';
import type { Smoothing } from '../temporal.ts';
import { GlassMap, type HeldDraw } from './glass.ts';
import { OpenPass, renderIdOf } from './open-pass.ts';
import { Room } from './room.ts';

/** As three.js sorts materials into those that it draws last. */
function isSeenThrough(material: THREE.Material): boolean {
  const {
    transmission = 0,
    transmissionNode,
    backdropNode,
  } = material as Partial<THREE.MeshPhysicalNodeMaterial>;
  return material.transparent || transmission > 0 || Boolean(transmissionNode ?? backdropNode);
}

/** What only adds its light looks the same before flakes as after them. */
const isGlass = ({ draw: [, , , , material] }: HeldDraw): boolean =>
  material.blending !== THREE.AdditiveBlending || material.depthWrite;

function replay(held: HeldDraw[], next: RenderObject): void {
  for (const { draw, side } of held) {
    const [, , , , material] = draw;
    const present = material.side;
    material.side = side;
    next(...draw);
    material.side = present;
  }
}

/** A transparent mesh that sorts after all others, and covers no pixel. */
function createCue(): THREE.Mesh<THREE.BufferGeometry, THREE.Material> {
  const geometry = new THREE.BufferGeometry().setAttribute(
    'position',
    new THREE.Float32BufferAttribute(9, 3),
  );
  const cue = new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ transparent: true, depthWrite: false }));
  cue.layers.enableAll();
  return Object.assign(cue, { frustumCulled: false, renderOrder: Number.MAX_VALUE });
}

/**
 * Draws flakes and particles within three.js's own renders of a scene, those for mirrors too. Transparent draws are held
 * back to the end of a render. Then come the flakes behind the nearest of them, those draws, and the other flakes.
 */
export class FlakePasses {
  private readonly cue = createCue();
  private readonly lastGroup = Object.assign(new THREE.Group(), { renderOrder: Number.MAX_VALUE }).add(
    this.cue,
  );
  private readonly glassMap: GlassMap;
  private readonly room: Room;
  /** To throw inside a render would leave the renderer broken, so an error waits until that is over. */
  private failure: unknown;

  constructor(
    private readonly renderer: THREE.Renderer,
    private readonly scene: THREE.Scene,
    private readonly falling: HostedSnowfall,
    private readonly watch: SceneWatch,
  ) {
    this.glassMap = new GlassMap(renderer);
    this.room = new Room(falling);
    this.lastGroup.layers.enableAll();
  }

  during(shot: Shot, draw: () => void): void {
    const intercept = (next: RenderObject): RenderObject => this.intercepting(shot, next);
    withGuest(this.scene, this.lastGroup, () => withRenderObject(this.renderer, intercept, draw));
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure;
  }

  dispose(): void {
    for (const part of [this.glassMap, this.cue.geometry, this.cue.material]) part.dispose();
  }

  private intercepting(shot: Shot, next: RenderObject): RenderObject {
    const { renderer, cue } = this;
    /** For each render: what it has held back, or its pass once its flakes are drawn. */
    const renders = new Map<number, HeldDraw[] | OpenPass>();
    return (...draw) => {
      const [object, scene, , , material] = draw;
      const id = scene === this.scene && isSeenThrough(material) ? renderIdOf(renderer) : undefined;
      if (id === undefined) return next(...draw);
      const held = renders.get(id) ?? [];
      if (held instanceof OpenPass) {
        // A host's own sorting may put something after the cue.
        held.resume();
        return next(...draw);
      }
      if (object !== cue) held.push({ draw, side: material.side });
      renders.set(id, object === cue ? this.finish(held, draw, next, shot) : held);
    };
  }

  private finish(held: HeldDraw[], cue: RenderArguments, next: RenderObject, shot: Shot): OpenPass {
    const { renderer, watch } = this;
    const [, scene, camera] = cue;
    const pass = new OpenPass(renderer);
    const target = scene.overrideMaterial || 'isArrayCamera' in camera ? undefined : pass.picture;
    if (!target || !this.makeRoom([target.depth.width, target.depth.height])) {
      replay(held, next);
      return pass;
    }
    const picture = {
      ...target,
      camera: seenBy(renderer, camera, watch),
      isClear: target.isClear && !scene.background,
    };
    const interrupt = (glass: HostPicture['glass']): void => {
      if (pass.hasQueries) next(...cue);
      pass.pause();
      this.drawFlakes({ ...picture, glass });
    };
    const glass = held.filter(isGlass);
    const mapGlass = (): GPUTexture => this.glassMap.draw(glass, camera, picture, watch.space.unit);
    let distances = glass.length > 0 ? mapGlass() : undefined;
    if (distances) {
      interrupt({ distances, side: 'behind' });
      pass.resume();
    }
    const { version } = this.glassMap;
    replay(held, next);
    // A mirror among those draws has rendered the scene again, with glass of its own.
    if (distances && this.glassMap.version !== version) distances = mapGlass();
    const before = distances && ({ distances, side: 'before' } as const);
    if (shot.smoothing && camera === shot.camera)
      this.postpone({ ...picture, glass: before }, camera, shot.smoothing);
    else interrupt(before);
    if (pass.hasQueries) pass.resume();
    return pass;
  }

  private postpone(
    picture: HostPicture,
    camera: THREE.Camera,
    { afterwards, steadyProjection }: Smoothing,
  ): void {
    const steady = seenBy(this.renderer, camera, this.watch, steadyProjection);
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

  private makeRoom(size: Vec2): boolean {
    try {
      return this.room.makeFor(size);
    } catch (error) {
      this.failure = error;
      return false;
    }
  }
}
