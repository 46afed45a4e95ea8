import advectShader from 'wgsl:water/advect';
import divergeShader from 'wgsl:water/diverge';
import projectShader from 'wgsl:water/project';
import relaxShader from 'wgsl:water/relax';
import pushLayout from 'wgsl-struct:water/advect/Push';
import pressureLayout from 'wgsl-struct:water/pressure/PressureCell';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, compileKernels, Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { length, perAxis, type Vec3 } from '../../core/math.ts';

/** As in wgsl/water/grid.wgsl. */
const SIDE = 32;
const REACH = 1.05;
const CELLS = SIDE ** 3;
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

type Kernels = Record<'advect' | 'diverge' | 'project', Kernel> & Record<'sweep' | 'lastSweep', Kernel[]>;

function openingsOf(isWater: (position: Vec3) => boolean): Uint32Array<ArrayBuffer> {
  const strides = perAxis((axis) => SIDE ** axis);
  const water = Array.from({ length: CELLS }, (_, index) =>
    isWater(
      perAxis((axis) => (((Math.floor(index / strides[axis]) % SIDE) + 0.5) / SIDE) * 2 * REACH - REACH),
    ),
  );
  const offsets = [...strides.map((stride) => -stride), ...strides];
  return Uint32Array.from(water, (open, index) =>
    offsets.reduce(
      (bits, offset, face) => bits | (Number(open && water[index + offset] === true) << face),
      0,
    ),
  );
}

/** An incompressible flow in the cube around a globe of radius 1. */
export class Water {
  /** The velocity, for what it carries. */
  readonly current: Bindings;
  /** The velocities through the cells' faces: before the pressure has acted, and after. */
  readonly velocities: Record<'stirred' | 'faces', GPUBuffer>;
  private readonly bindings: Bindings;
  private readonly push: StructBuffer;
  private undisturbed = 0;

  private constructor(
    gpu: Gpu,
    private readonly kernels: Kernels,
    openings: Uint32Array<ArrayBuffer>,
  ) {
    const velocities = (name: string): GPUBuffer =>
      gpu.buffer(`Water.${name}`, CELLS * 4 * Float32Array.BYTES_PER_ELEMENT);
    const current = gpu.texture('Water.current', {
      size: [SIDE, SIDE, SIDE],
      dimension: '3d',
      format: 'rgba16float',
      usage: GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING,
    });
    this.push = uniforms(gpu, pushLayout);
    this.current = { current, linear: gpu.linearSampler() };
    this.velocities = { stirred: velocities('stirred'), faces: velocities('faces') };
    this.bindings = {
      ...this.current,
      ...this.velocities,
      published: current,
      push: this.push.buffer,
      openings: gpu.bufferOf('Water.openings', openings),
      pressures: gpu.buffer('Water.pressures', CELLS * pressureLayout.size),
    };
  }

  static async create(gpu: Gpu, isWater: (position: Vec3) => boolean): Promise<Water> {
    const halves = (LAST: boolean): Promise<Kernel[]> =>
      Promise.all([true, false].map((RED) => Kernel.compile(gpu, relaxShader, { RED, LAST })));
    const [kernels, sweep, lastSweep] = await Promise.all([
      compileKernels(gpu, { advect: advectShader, diverge: divergeShader, project: projectShader }),
      halves(false),
      halves(true),
    ]);
    return new Water(gpu, { ...kernels, sweep, lastSweep }, openingsOf(isWater));
  }

  advance(frame: Frame, push: Push): void {
    const { kernels, bindings } = this;
    const pushed = length(push.spin) + length(push.jet) + push.eddies > 0;
    if (!pushed && (frame.dt === 0 || this.undisturbed > STILL_AFTER)) return;
    this.undisturbed = pushed ? 0 : this.undisturbed + frame.dt;
    this.push.write({ ...push, dt: frame.dt, kept: Math.exp(-VISCOUS_DECAY * frame.dt) });
    frame.compute('water', (pass) => {
      kernels.advect.run(pass, bindings, CELLS);
      kernels.diverge.run(pass, bindings, CELLS);
      for (let sweep = 1; sweep <= SWEEPS; sweep++) {
        for (const half of sweep < SWEEPS ? kernels.sweep : kernels.lastSweep)
          half.run(pass, bindings, CELLS / 2);
      }
      kernels.project.run(pass, bindings, CELLS);
    });
  }
}
