import * as THREE from 'three/webgpu';
import type { Area } from '../../core/window.ts';
import { type Box, emptyBox, include, isEmpty, transformed } from '../../snow/lying/box.ts';
import { batchInternalsOf } from '../internals.ts';
import type { Space } from '../space.ts';
import { boxOf } from './bounds.ts';
import { type Clock, isRepeated, NEVER } from './clock.ts';

const MATRIX_WORDS = 16;
const BOX_WORDS = 6;
/** In place of a geometry's index, for an instance that is not drawn. */
const HIDDEN = -1;

export type MeshWithInstances = THREE.InstancedMesh | THREE.BatchedMesh;

export const isBatched = (mesh: THREE.Mesh): mesh is THREE.BatchedMesh => 'isBatchedMesh' in mesh;
export const hasInstances = (mesh: THREE.Mesh): mesh is MeshWithInstances =>
  isBatched(mesh) || 'isInstancedMesh' in mesh;

/** An instance that has appeared, disappeared or moved. */
export interface Change {
  before: Box;
  now: Box;
  /** Whether it stood still before, and whether it does now. */
  wasStill: boolean;
  isStill: boolean;
}

/** Tracks each instance of an `InstancedMesh` or a `BatchedMesh` separately. */
export class Instances {
  /** Contains all instances that stand still. It grows with them, and shrinks only in `reset`. */
  bounds = emptyBox();
  /** The indices of those that keep moving. Surveys leave them out. */
  readonly moving = new Set<number>();
  private readonly matrices: Float32Array;
  /** For each instance: minX, minY, minZ, maxX, maxY and maxZ, in metres. */
  private readonly boxes: Float64Array;
  /** For each instance: the index of its geometry, or `HIDDEN`. */
  private readonly shapes: Int32Array;
  private readonly movedAt: Float64Array;
  private readonly capacity: number;
  private readonly metresFromMesh = new THREE.Matrix4();
  private version = Number.NaN;
  private count = 0;
  private ownBounds = emptyBox();

  constructor(private readonly mesh: MeshWithInstances) {
    this.capacity = this.source.values.length / MATRIX_WORDS;
    this.matrices = new Float32Array(this.capacity * MATRIX_WORDS);
    this.boxes = new Float64Array(this.capacity * BOX_WORDS);
    this.shapes = new Int32Array(this.capacity).fill(HIDDEN);
    this.movedAt = new Float64Array(this.capacity).fill(NEVER);
  }

  /** False once the host has changed the mesh's capacity. */
  get fits(): boolean {
    return this.source.values.length === this.matrices.length;
  }

  /** Notes where they all are now. `ownBounds` is that of an `InstancedMesh`'s geometry. */
  reset(ownBounds: Box, { metresFromWorld }: Space): void {
    this.metresFromMesh.multiplyMatrices(metresFromWorld, this.mesh.matrixWorld);
    const { values, version, count } = this.source;
    Object.assign(this, { ownBounds, version, count, bounds: emptyBox() });
    this.matrices.set(values);
    for (let index = 0; index < this.capacity; index++) this.place(index);
  }

  /** Returns the instances that have changed. Those that were already moving count only with `followsMoving`. */
  update(clock: Clock, followsMoving: boolean): Change[] {
    const { values, version, count } = this.source;
    const hasNewMatrices = version !== this.version;
    const mayHaveNewShapes = count !== this.count || isBatched(this.mesh);
    const last = Math.max(count, this.count);
    Object.assign(this, { version, count });
    const changes: Change[] = [];
    if (!hasNewMatrices && !mayHaveNewShapes) return changes;
    for (let index = 0; index < last; index++) {
      const hasMoved = hasNewMatrices && this.takeMatrix(values, index);
      if (!hasMoved && !(mayHaveNewShapes && this.shapeOf(index) !== this.shapes[index])) continue;
      const wasStill = !this.moving.has(index);
      if (!wasStill && !followsMoving) continue;
      if (isRepeated(this.movedAt[index] as number, clock)) this.moving.add(index);
      this.movedAt[index] = clock.frame;
      const before = this.boxAt(index);
      changes.push({ before, now: this.place(index), wasStill, isStill: !this.moving.has(index) });
    }
    return changes;
  }

  /** The indices of those that overlap an area and are at least `narrowest` metres wide. It grows `bounds` to contain them. */
  within(area: Area, narrowest: number, withMoving: boolean, bounds: Box): number[] {
    const { boxes, count } = this;
    const found: number[] = [];
    for (let index = 0, at = 0; index < count; index++, at += BOX_WORDS) {
      const minX = boxes[at] as number;
      const maxX = boxes[at + 3] as number;
      if (minX > area.maxX || maxX < area.minX) continue;
      const minZ = boxes[at + 2] as number;
      const maxZ = boxes[at + 5] as number;
      if (minZ > area.maxZ || maxZ < area.minZ || Math.max(maxX - minX, maxZ - minZ) < narrowest) continue;
      if (!withMoving && this.moving.has(index)) continue;
      found.push(index);
      include(bounds, this.boxAt(index));
    }
    return found;
  }

  /** The boxes of all that are drawn. */
  allBoxes(): Box[] {
    return Array.from({ length: this.count }, (_, index) => this.boxAt(index)).filter((box) => !isEmpty(box));
  }

  private get source(): { values: Float32Array; version: number; count: number } {
    const { mesh } = this;
    if (isBatched(mesh)) {
      const { matrices, instances } = batchInternalsOf(mesh);
      return {
        values: matrices.image.data as Float32Array,
        version: matrices.version,
        count: instances.length,
      };
    }
    const { array, version, count } = mesh.instanceMatrix;
    return { values: array as Float32Array, version, count: Math.min(mesh.count, count) };
  }

  private shapeOf(index: number): number {
    if (index >= this.count) return HIDDEN;
    if (!isBatched(this.mesh)) return 0;
    const instance = batchInternalsOf(this.mesh).instances[index];
    return instance?.active && instance.visible ? instance.geometryIndex : HIDDEN;
  }

  /** Stores an instance's matrix, and returns true if that has changed. */
  private takeMatrix(values: Float32Array, index: number): boolean {
    const { matrices } = this;
    const end = (index + 1) * MATRIX_WORDS;
    let at = index * MATRIX_WORDS;
    while (at < end && matrices[at] === values[at]) at++;
    if (at === end) return false;
    for (; at < end; at++) matrices[at] = values[at] as number;
    return true;
  }

  private boxAt(index: number): Box {
    const at = (word: number): number => this.boxes[index * BOX_WORDS + word] as number;
    return { minX: at(0), minY: at(1), minZ: at(2), maxX: at(3), maxY: at(4), maxZ: at(5) };
  }

  /** Computes and stores an instance's box. */
  private place(index: number): Box {
    const { mesh, boxes } = this;
    const shape = this.shapeOf(index);
    let own = shape === HIDDEN ? emptyBox() : this.ownBounds;
    if (shape !== HIDDEN && isBatched(mesh))
      own = boxOf(mesh.getBoundingBoxAt(shape, new THREE.Box3()) as THREE.Box3);
    const box = transformed(
      transformed(own, this.matrices, index * MATRIX_WORDS),
      this.metresFromMesh.elements,
    );
    this.shapes[index] = shape;
    boxes.set([box.minX, box.minY, box.minZ, box.maxX, box.maxY, box.maxZ], index * BOX_WORDS);
    if (!this.moving.has(index) && !isEmpty(box)) include(this.bounds, box);
    return box;
  }
}
