// A twin is a stand-in for a host's material, its source. It takes all its settings from that, and overrides only some
// of the methods by which three.js builds its shader. So the source is never changed, and keeps all its features.
import * as THREE from 'three/webgpu';

/** What a twin has of its own: methods of `NodeMaterial`, and settings. */
export type Overrides = Record<string, unknown>;

type Built = THREE.NodeMaterial & { _snowSource: THREE.Material };

/**
 * The object that has the original versions of the methods that a twin overrides. three.js builds a material without
 * nodes by copying all its properties into a new node material, and then the originals are on that one's prototype.
 */
export function originalMethodsOf(twin: THREE.NodeMaterial): THREE.NodeMaterial {
  const source = (twin as Built)._snowSource;
  return 'isNodeMaterial' in source ? (source as THREE.NodeMaterial) : Object.getPrototypeOf(twin);
}

export interface Twin {
  material: THREE.Material;
  /** Copies its source's settings again. */
  refresh(): void;
}

/** Makes twins with one set of overrides. Twins of equal sources share their shaders. */
export class TwinMaker {
  private readonly overrides: Overrides;
  /** One for each class of source. Twins that share a prototype keep the JavaScript engine's property reads fast. */
  private readonly prototypes = new Map<object, object>();

  /** `key` goes into three.js's program cache key, so it must differ between makers whose shaders or uniforms differ. */
  constructor(key: string, overrides: Overrides) {
    this.overrides = {
      ...overrides,
      customProgramCacheKey(this: Built): string {
        return `${key} ${this._snowSource.customProgramCacheKey()}`;
      },
    };
  }

  /** A twin with a copy of the source's settings, which `refresh` updates. */
  copying(source: THREE.Material): Twin {
    // The source's own properties would hide the overrides on the prototype, so those are set on the twin too.
    const shadowed = Object.entries(this.overrides).filter(([name]) => Object.hasOwn(source, name));
    const own = { ...Object.fromEntries(shadowed), _snowSource: source, _listeners: {} };
    const material = Object.setPrototypeOf({ ...source, ...own }, this.prototypeFor(source));
    Object.defineProperty(material, 'id', { value: Reflect.get(source, 'id'), writable: true });
    return { material, refresh: () => Object.assign(material, source, own) };
  }

  /** A twin that reads and writes the source's own settings through accessors. It is slower, but never stale. */
  forwarding(source: THREE.Material): Twin {
    const { material } = this.copying(source);
    for (const name of Object.keys(source)) {
      if (Object.hasOwn(this.overrides, name) || name === '_listeners') continue;
      Object.defineProperty(material, name, {
        get: () => Reflect.get(source, name),
        set: (value) => Reflect.set(source, name, value),
      });
    }
    return { material, refresh: () => {} };
  }

  private prototypeFor(source: THREE.Material): object {
    const base = Object.getPrototypeOf(source);
    const prototype =
      this.prototypes.get(base) ?? Object.create(base, Object.getOwnPropertyDescriptors(this.overrides));
    this.prototypes.set(base, prototype);
    return prototype;
  }
}

/** Keeps one twin for each of a host's materials, until the host disposes of that. */
export class Twins {
  private readonly twins = new Map<THREE.Material, Twin & { refreshedIn: number }>();
  private readonly onDispose = ({ target }: { target: THREE.Material }): void => this.release(target);

  constructor(private readonly make: (source: THREE.Material) => Twin) {}

  /** The twin of a material. It is refreshed whenever `round` differs from that of the last call for it. */
  for(source: THREE.Material, round: number): THREE.Material {
    let twin = this.twins.get(source);
    if (!twin) {
      twin = { ...this.make(source), refreshedIn: round };
      this.twins.set(source, twin);
      source.addEventListener('dispose', this.onDispose);
    }
    if (twin.refreshedIn !== round) twin.refresh();
    twin.refreshedIn = round;
    return twin.material;
  }

  dispose(): void {
    for (const source of this.twins.keys()) this.release(source);
  }

  private release(source: THREE.Material): void {
    const twin = this.twins.get(source);
    this.twins.delete(source);
    source.removeEventListener('dispose', this.onDispose);
    // A subclass's own `dispose` might free what the two share.
    if (twin) THREE.Material.prototype.dispose.call(twin.material);
  }
}
