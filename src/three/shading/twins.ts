// A twin is a stand-in for a host's material. It takes all its settings from that material, and differs only in some
// steps by which three.js builds its shader. So the host's own is never changed, and all that it does is kept.
import * as THREE from 'three/webgpu';

/** What a twin has of its own: methods of `NodeMaterial`, and settings. */
export type Overrides = Record<string, unknown>;

type Built = THREE.NodeMaterial & { _snowSource: THREE.Material };

/**
 * Where the methods are that a twin has replaced. three.js builds a material without nodes by copying all of it into
 * a new one with nodes, and then they are those of that one's class.
 */
export function replacedIn(twin: THREE.NodeMaterial): THREE.NodeMaterial {
  const source = (twin as Built)._snowSource;
  return 'isNodeMaterial' in source ? (source as THREE.NodeMaterial) : Object.getPrototypeOf(twin);
}

export interface Twin {
  material: THREE.Material;
  /** Has it take its source's settings anew. */
  refresh(): void;
}

/** Makes the twins of one kind. Those of equal sources share their shaders. */
export class TwinMaker {
  private readonly overrides: Overrides;
  /** By the class of the source. Twins that share one are quick for JavaScript to read. */
  private readonly prototypes = new Map<object, object>();

  constructor(key: string, overrides: Overrides) {
    this.overrides = {
      ...overrides,
      customProgramCacheKey(this: Built): string {
        return `${key} ${this._snowSource.customProgramCacheKey()}`;
      },
    };
  }

  /** It has a copy of the settings. */
  copying(source: THREE.Material): Twin {
    const shadowed = Object.entries(this.overrides).filter(([name]) => Object.hasOwn(source, name));
    const own = { ...Object.fromEntries(shadowed), _snowSource: source, _listeners: {} };
    const material = Object.setPrototypeOf({ ...source, ...own }, this.prototypeFor(source));
    Object.defineProperty(material, 'id', { value: Reflect.get(source, 'id'), writable: true });
    return { material, refresh: () => Object.assign(material, source, own) };
  }

  /** It reads and writes the source's own settings, which is slower. */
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

  /** It is refreshed once in each `round`. */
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
