import { type Vec2, wrap } from './math.ts';

/** A rectangle of ground, in metres. */
export interface Area {
  minX: number;
  minZ: number;
  maxX: number;
  maxZ: number;
}

/** Tracks which blocks of a wrapping, square window are stale as it slides over the ground. */
export class BlockWindow {
  /** The first block along each axis. */
  private x = Number.NaN;
  private z = Number.NaN;
  private readonly stale: Uint8Array;
  private anyStale = false;

  constructor(
    /** Blocks along a side, an even number. */
    private readonly side: number,
    private readonly blockMetres: number,
  ) {
    this.stale = new Uint8Array(side * side);
  }

  get firstBlock(): Vec2 {
    return [this.x, this.z];
  }

  get isStale(): boolean {
    return this.anyStale;
  }

  centerOn(eyeX: number, eyeZ: number): void {
    const { side, x: oldX, z: oldZ } = this;
    const x = Math.round(eyeX / this.blockMetres) - side / 2;
    const z = Math.round(eyeZ / this.blockMetres) - side / 2;
    if (x === oldX && z === oldZ) return;
    this.x = x;
    this.z = z;
    if (Number.isNaN(oldX)) this.spoilAll();
    // The strips that have entered the window: on the −x, +x, −z and +z sides.
    this.spoilBlocks(x, z, oldX - 1, z + side);
    this.spoilBlocks(oldX + side, z, x + side, z + side);
    this.spoilBlocks(x, z, x + side, oldZ - 1);
    this.spoilBlocks(x, oldZ + side, x + side, z + side);
  }

  spoilAll(): void {
    this.stale.fill(1);
    this.anyStale = true;
  }

  /** Marks an area as stale, and `margin` metres around it. */
  spoil({ minX, minZ, maxX, maxZ }: Area, margin: number): void {
    const blockOf = (metres: number): number => Math.floor(metres / this.blockMetres);
    this.spoilBlocks(
      blockOf(minX - margin),
      blockOf(minZ - margin),
      blockOf(maxX + margin),
      blockOf(maxZ + margin),
    );
  }

  /** Visits each stale block, by its coordinates in blocks, and takes it to be fresh from then on. */
  drain(visit: (x: number, z: number) => void): void {
    if (!this.anyStale) return;
    const { side, stale } = this;
    for (let at = stale.indexOf(1); at >= 0; at = stale.indexOf(1, at + 1)) {
      visit(this.x + wrap((at % side) - this.x, side), this.z + wrap(Math.floor(at / side) - this.z, side));
    }
    stale.fill(0);
    this.anyStale = false;
  }

  private spoilBlocks(minX: number, minZ: number, maxX: number, maxZ: number): void {
    const { side } = this;
    for (let z = Math.max(minZ, this.z); z <= Math.min(maxZ, this.z + side - 1); z++) {
      for (let x = Math.max(minX, this.x); x <= Math.min(maxX, this.x + side - 1); x++) {
        this.stale[wrap(z, side) * side + wrap(x, side)] = 1;
        this.anyStale = true;
      }
    }
  }
}
