// A twin is a stand-in for a host's material. It reads all its settings from that material, and differs only in some
// steps by which three.js builds its shader. So the host's own is never changed, and all that it does is kept.
import * as THREE from 'three/webgpu';

/** What a twin has of its own: methods of `NodeMaterial`, and settings. */
export type Overrides = Record<string, unknown>;

type Twin = THREE.NodeMaterial & { _snowSource: THREE.Material };

/**
 * Where the methods are that a twin has replaced. three.js builds a material without nodes by copying all of it into
 * a new one with nodes, and then they are those of that one's class.
 */
export function replacedIn(twin: THREE.NodeMaterial): THREE.NodeMaterial {
  const source = (twin as Twin)._snowSource;
  return 'isNodeMaterial' in source ? (source as THREE.NodeMaterial) : Object.getPrototypeOf(twin);
}

/** Twins that have the same `key` and equal sources share their shaders. */
export function twinOf(source: THREE.Material, key: string, overrides: Overrides): THREE.Material {
  const own = {
    ...overrides,
    _snowSource: source,
    _listeners: {},
    customProgramCacheKey: (): string => `${key} ${source.customProgramCacheKey()}`,
  };
  const twin = Object.create(Object.create(source, Object.getOwnPropertyDescriptors(own)));
  // three.js tells shaders apart by a material's own properties, and passes over those that it inherits.
  for (const name of Object.keys(source)) {
    if (Object.hasOwn(own, name)) continue;
    Object.defineProperty(twin, name, {
      enumerable: true,
      get: () => Reflect.get(source, name),
      set: (value) => Reflect.set(source, name, value),
    });
  }
  return twin;
}

/** Keeps one material for each of a host's, until the host disposes of that. */
export class StandIns {
  private readonly standIns = new Map<THREE.Material, THREE.Material>();
  private readonly onDispose = ({ target }: { target: THREE.Material }): void => this.release(target);

  constructor(private readonly make: (source: THREE.Material) => THREE.Material) {}

  for(source: THREE.Material): THREE.Material {
    const known = this.standIns.get(source);
    if (known) return known;
    const standIn = this.make(source);
    this.standIns.set(source, standIn);
    source.addEventListener('dispose', this.onDispose);
    return standIn;
  }

  dispose(): void {
    for (const source of this.standIns.keys()) this.release(source);
  }

  private release(source: THREE.Material): void {
    const standIn = this.standIns.get(source);
    this.standIns.delete(source);
    source.removeEventListener('dispose', this.onDispose);
    // A subclass's own `dispose` might free what the two share.
    if (standIn) THREE.Material.prototype.dispose.call(standIn);
  }
}
