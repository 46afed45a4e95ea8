import * as THREE from 'three/webgpu';
import type { Traits } from '../scene/traits.ts';
import type { SceneWatch } from '../scene/watch.ts';
import { type TwinMaker, Twins } from './twins.ts';

/** `hooked` is for meshes with an `onBeforeRender` of their own, which may change the material just before the draw. */
type Coats = Record<'usual' | 'hooked', Twins>;

/** Swaps a host's materials for twins that have the coat of snow. */
export interface MaterialSwapper {
  /** While `draw` runs, each mesh that wears snow is drawn with the twin of its material. */
  during(draw: () => void): void;
  dispose(): void;
}

/** Picks the twin that a mesh is drawn with. */
export class CoatMaterials {
  private readonly solid: Coats;
  private readonly leafy: Coats;
  private readonly moved = new THREE.Matrix4();
  private round = 0;

  constructor(
    private readonly watch: SceneWatch,
    makerOf: (isLeafy: boolean) => TwinMaker,
  ) {
    const coatsOf = (maker: TwinMaker): Coats => ({
      usual: new Twins((source) => maker.copying(source)),
      hooked: new Twins((source) => maker.forwarding(source)),
    });
    this.solid = coatsOf(makerOf(false));
    this.leafy = coatsOf(makerOf(true));
  }

  /** Makes each twin copy its source's settings again when it is next used. */
  refresh(): void {
    this.round++;
  }

  /** Returns the twin, or the material itself if it gets no snow. */
  materialFor(object: THREE.Object3D, material: THREE.Material): THREE.Material {
    const traits = this.traitsOf(object, material);
    if (!traits?.holdsSnow) return material;
    const coats = traits.isFoliage ? this.leafy : this.solid;
    const isHooked = object.onBeforeRender !== THREE.Object3D.prototype.onBeforeRender;
    const twin = (isHooked ? coats.hooked : coats.usual).for(material, this.round);
    // three.js flips `side` between the two passes of a two-sided transparent material.
    twin.side = material.side;
    return twin;
  }

  hasMoved(object: THREE.Object3D | null): boolean {
    return Boolean(object && this.watch.bodies.get(object)?.mover);
  }

  /** From the host's world to where an object stood when the snow fell, in metres. The next call may overwrite it. */
  homeFromWorldOf(object: THREE.Object3D | null): THREE.Matrix4 {
    const { bodies, space } = this.watch;
    const mover = object && bodies.get(object)?.mover;
    return mover
      ? this.moved.multiplyMatrices(space.metresFromWorld, mover.homeFromWorld)
      : space.metresFromWorld;
  }

  dispose(): void {
    for (const twins of [...Object.values(this.solid), ...Object.values(this.leafy)]) twins.dispose();
  }

  private traitsOf(object: THREE.Object3D, material: THREE.Material): Traits | undefined {
    const body = this.watch.bodies.get(object);
    if (!body) return this.watch.traitsOfUnseen(object, material);
    const own = (object as THREE.Mesh).material;
    if (!body.wearsSnow) return undefined;
    const materialIndex = own === material ? 0 : [own].flat().indexOf(material);
    return body.traits[materialIndex];
  }
}
