import * as THREE from 'three/webgpu';
import type { Vec2 } from '../../core/math.ts';
import type { GroundReading } from '../../core/readings.ts';
import type { Area } from '../../core/window.ts';
import { overlap } from '../../snow/lying/box.ts';
import type { SceneWatch } from '../scene/watch.ts';

/** The size of the cache of heights. */
const MOST_KNOWN = 256;
/** Ray casts are slow, so after a frame with any, this many frames have none. */
const RAYLESS_FRAMES = 30;

interface Place {
  x: number;
  z: number;
  /** Of the bare surface; absent if there is none. */
  height: number | undefined;
  isStale: boolean;
}

/** What the terrain is measured by. */
export interface Sources {
  watch: SceneWatch;
  depth(): number;
  read(points: Vec2[]): Promise<GroundReading>;
}

/**
 * A cache on the CPU of the heights of a host's topmost surfaces, for emitters, which cannot wait for the GPU. A ray cast
 * finds a new place's height at once. While rays are paused, new and stale places are read from the GPU, some frames late.
 */
export class Terrain {
  sources: Sources | undefined;
  private readonly known = new Map<string, Place>();
  private readonly wanted = new Set<Place>();
  private frame = 0;
  private castAt = -Infinity;
  private isReading = false;

  spoil(area: Area): void {
    for (const place of this.known.values()) {
      place.isStale ||= overlap(area, { minX: place.x, maxX: place.x, minZ: place.z, maxZ: place.z });
    }
  }

  /** Call once a frame, before the emitters. */
  advance(): void {
    const places = [...this.wanted];
    this.frame++;
    this.wanted.clear();
    if (places.length === 0 || this.isReading) return;
    this.isReading = true;
    // A failed read, as on a lost device, leaves the heights as they were.
    void this.read(places)
      .catch(() => {})
      .finally(() => {
        this.isReading = false;
      });
  }

  depthAt(): number {
    return this.sources?.depth() ?? 0;
  }

  /** The height of the snow, or 0 where there is nothing. */
  surfaceAt(x: number, z: number): number {
    const key = String([x, z]);
    const place = this.known.get(key) ?? { x, z, height: this.nearestTo(x, z)?.height, isStale: true };
    // A `Map` keeps the order of insertion, so reinserting leaves the least recently used place first.
    this.known.delete(key);
    this.known.set(key, place);
    const [oldest] = this.known.keys();
    if (oldest && this.known.size > MOST_KNOWN) this.known.delete(oldest);
    const mayCast = this.frame === this.castAt || this.frame > this.castAt + RAYLESS_FRAMES;
    if (place.isStale && mayCast) this.cast(place);
    if (place.isStale) this.wanted.add(place);
    return place.height === undefined ? 0 : place.height + this.depthAt();
  }

  private nearestTo(x: number, z: number): Place | undefined {
    const distanceTo = (place: Place): number => Math.hypot(place.x - x, place.z - z);
    return [...this.known.values()]
      .filter(({ isStale }) => !isStale)
      .sort((a, b) => distanceTo(a) - distanceTo(b))[0];
  }

  private cast(place: Place): void {
    const { watch } = this.sources as Sources;
    const { x, z } = place;
    const under = [...watch.bodies.values()].filter(
      ({ standsStill, box }) => standsStill && overlap(box, { minX: x, maxX: x, minZ: z, maxZ: z }),
    );
    const { space } = watch;
    const caster = new THREE.Raycaster(
      new THREE.Vector3(...space.placeOut([x, watch.bounds.maxY + 1, z])),
      new THREE.Vector3(...space.vectorOut([0, -1, 0])),
    );
    caster.layers.enableAll();
    const meshes = under.map(({ mesh }) => mesh);
    const [hit] = caster.intersectObjects(meshes, false);
    Object.assign(place, { height: hit && space.placeIn(hit.point.toArray())[1], isStale: false });
    this.castAt = this.frame;
  }

  private async read(places: Place[]): Promise<void> {
    for (const place of places) place.isStale = false;
    const { terrain } = await (this.sources as Sources).read(places.map(({ x, z }) => [x, z]));
    for (const [index, place] of places.entries()) {
      place.height = Number.isNaN(terrain[index]) ? undefined : terrain[index];
    }
  }
}
