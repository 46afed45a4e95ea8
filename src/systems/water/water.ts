import advectShader from 'wgsl:water/advect';
import divergeShader from 'wgsl:water/diverge';
import projectShader from 'wgsl:water/project';
import relaxShader from 'wgsl:water/relax';
import BITS from 'wgsl-const:water/grid/WATER_BITS';
import REACH from 'wgsl-const:water/grid/WATER_REACH';
import pushLayout from 'wgsl-struct:water/advect/Push';
import pressureLayout from 'wgsl-struct:water/pressure/PressureCell';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, compileKernels, Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { length, perAxis, type Vec3 } from '../../core/math.ts';

/** Cells along a side of the grid. */
const SIDE = 1 << BITS;
const CELLS = SIDE ** 3;
/** Red-black sweeps of the pressure solver in each step. */
const SWEEPS = 15;
/** In 1/s. */
const VISCOUS_DECAY = 0.12;
/** Left alone for this many seconds, the water is still, and costs nothing. */
const STILL_AFTER = 40;

/** What stirs the water in one step: see `Push` in wgsl/water/advect.wgsl. */
export interface Push {
  spin: Vec3;
  jet: Vec3;
  jetCenter: Vec3;
  eddies: number;
  eddyPhases: Vec3;
}

type Kernels = Record<'advect' | 'diverge' | 'project' | 'sweep' | 'lastSweep', Kernel>;

const coordinatesOf = (index: number): Vec3 => perAxis((axis) => Math.floor(index / SIDE ** axis) % SIDE);

const centerOf = (index: number): Vec3 =>
  perAxis((axis) => ((coordinatesOf(index)[axis] + 0.5) / SIDE) * 2 * REACH - REACH);

/** 0 or 1: a cell's colour on a 3D chequerboard. */
function colourOf(index: number): number {
  const [x, y, z] = coordinatesOf(index);
  return (x + y + z) % 2;
}

/** From a cell's index to its neighbours': across its three lower faces, and then its three upper ones. */
const NEIGHBOUR_OFFSETS = [-1, -SIDE, -SIDE * SIDE, 1, SIDE, SIDE * SIDE];

/** The wet cells of each colour, packed as `wetCellAt` in wgsl/water/grid.wgsl unpacks them. */
function wetCellsOf(isWater: (position: Vec3) => boolean): number[][] {
  const isWet = Array.from({ length: CELLS }, (_, index) => isWater(centerOf(index)));
  const wordOf = (index: number): number => {
    let word = index << NEIGHBOUR_OFFSETS.length;
    for (const [face, offset] of NEIGHBOUR_OFFSETS.entries()) {
      if (isWet[index + offset]) word |= 1 << face;
    }
    return word;
  };
  return [1, 0].map((colour) => {
    const words = [...isWet.keys()].filter((index) => isWet[index] && colourOf(index) === colour).map(wordOf);
    // The kernels check no bounds, so the last workgroup is padded with cell 0, which is a dry corner.
    const { workgroupSize } = relaxShader;
    const padding = Array(workgroupSize - (words.length % workgroupSize)).fill(0);
    return [...words, ...padding];
  });
}

/** An incompressible flow in the cube around a globe of radius 1. */
export class Water {
  /** The velocity, for what it carries. */
  readonly current: Bindings;
  /** The velocities through the cells' faces: before the pressure has acted, and after. */
  readonly velocities: Record<'stirred' | 'faces', GPUBuffer>;
  private readonly bindings: Bindings;
  private readonly push: StructBuffer;
  /** Lists of the wet cells: all of them, and those of each colour. */
  private readonly allCells: GPUBuffer;
  private readonly cellsByColour: GPUBuffer[];
  /** Seconds since the last push. */
  private undisturbed = 0;

  private constructor(
    gpu: Gpu,
    private readonly kernels: Kernels,
    colours: number[][],
  ) {
    const velocities = (name: string): GPUBuffer =>
      gpu.buffer(`Water.${name}`, CELLS * 4 * Float32Array.BYTES_PER_ELEMENT);
    const current = gpu.texture('Water.current', {
      size: [SIDE, SIDE, SIDE],
      dimension: '3d',
      format: 'rgba16float',
      usage: GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING,
    });
    const list = (words: number[]): GPUBuffer => gpu.bufferOf('Water.wetCells', Uint32Array.from(words));
    this.allCells = list(colours.flat());
    this.cellsByColour = colours.map(list);
    this.push = uniforms(gpu, pushLayout);
    this.current = { current, linear: gpu.linearSampler() };
    this.velocities = { stirred: velocities('stirred'), faces: velocities('faces') };
    this.bindings = {
      ...this.current,
      ...this.velocities,
      published: current,
      push: this.push.buffer,
      pressures: gpu.buffer('Water.pressures', CELLS * pressureLayout.size),
    };
  }

  static async create(gpu: Gpu, isWater: (position: Vec3) => boolean): Promise<Water> {
    const [kernels, lastSweep] = await Promise.all([
      compileKernels(gpu, {
        advect: advectShader,
        diverge: divergeShader,
        project: projectShader,
        sweep: relaxShader,
      }),
      Kernel.compile(gpu, relaxShader, { LAST: true }),
    ]);
    return new Water(gpu, { ...kernels, lastSweep }, wetCellsOf(isWater));
  }

  advance(frame: Frame, push: Push): void {
    const { kernels, bindings } = this;
    const pushed = length(push.spin) + length(push.jet) + push.eddies > 0;
    if (!pushed && (frame.dt === 0 || this.undisturbed > STILL_AFTER)) return;
    this.undisturbed = pushed ? 0 : this.undisturbed + frame.dt;
    this.push.write({ ...push, dt: frame.dt, kept: Math.exp(-VISCOUS_DECAY * frame.dt) });
    frame.compute('water', (pass) => {
      const run = (kernel: Kernel, wetCells: GPUBuffer): void =>
        kernel.run(pass, { ...bindings, wetCells }, wetCells.size / Uint32Array.BYTES_PER_ELEMENT);
      run(kernels.advect, this.allCells);
      run(kernels.diverge, this.allCells);
      for (let sweep = 1; sweep <= SWEEPS; sweep++) {
        for (const colour of this.cellsByColour)
          run(sweep < SWEEPS ? kernels.sweep : kernels.lastSweep, colour);
      }
      run(kernels.project, this.allCells);
    });
  }
}
