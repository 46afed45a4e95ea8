import * as THREE from 'three/webgpu';
import type { Traits } from '../scene/traits.ts';
import type { SceneWatch } from '../scene/watch.ts';
import { type TwinMaker, Twins } from './twins.ts';

/** The twins of one kind of coat. A mesh's own `onBeforeRender` may change its material just before it is drawn. */
type Coats = Record<'usual' | 'hooked', Twins>;

/** Has a host's meshes wear their coats. */
export interface Dresser {
  /** While `draw` runs, each mesh that wears snow is drawn with the twin of its material. */
  during(draw: () => void): void;
  dispose(): void;
}

/** Picks the twin that a mesh is drawn with. */
export class Wardrobe {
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

  /** Has each twin take its material's settings anew, when it is next wanted. */
  refresh(): void {
    this.round++;
  }

  /** The material itself, if it is to stay bare. */
  materialFor(object: THREE.Object3D, material: THREE.Material): THREE.Material {
    const traits = this.traitsOf(object, material);
    if (!traits?.holdsSnow) return material;
    const coats = traits.isFoliage ? this.leafy : this.solid;
    const isHooked = object.onBeforeRender !== THREE.Object3D.prototype.onBeforeRender;
    const twin = (isHooked ? coats.hooked : coats.usual).for(material, this.round);
    // three.js turns this over between the two passes of a transparent material.
    twin.side = material.side;
    return twin;
  }

  hasMoved(object: THREE.Object3D | null): boolean {
    return Boolean(object && this.watch.bodies.get(object)?.mover);
  }

  /** From the host's world to where the snow fell on an object, in metres. It holds until the next call. */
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
    return body.wearsSnow ? body.traits[own === material ? 0 : [own].flat().indexOf(material)] : undefined;
  }
}
