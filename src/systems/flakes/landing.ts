import landShader from 'wgsl:flakes/land';
import drawShader from 'wgsl:flakes/resting_draw';
import landingLayout from 'wgsl-struct:flakes/resting/Landing';
import restingLayout from 'wgsl-struct:flakes/resting/RestingFlake';
import touchdownLayout from 'wgsl-struct:flakes/touchdown/Touchdown';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel, Painter, PREMULTIPLIED_OVER } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { clamp } from '../../core/math.ts';
import { fallSpeedOf, HABITS } from '../../core/science/habits.ts';
import { typicalDiameter } from '../../core/science/snowfall.ts';
import type { Settings } from '../../core/settings.ts';
import type { FlakeBins } from './bins.ts';
import type { Variant } from './simulation.ts';

/** Touchdowns in one step that are tallied: see wgsl/drifts/tally.wgsl. */
const TOUCHDOWN_CAPACITY = 2 ** 14;
/** Both lists start with a count, padded. */
const COUNT_BYTES = 8;
/** As in wgsl/flakes/resting.wgsl. */
const RESTING_CAPACITY = 4096;
const FEWEST_SLOTS = 256;
/** In seconds: a little longer than a flake rests. */
const LINGERING = 2;
/** So many flakes, falling at 1 m/s, fill the ring in about the time that each rests. */
const FILLING_COUNT = 300_000;
const GRAUPEL_BOUNCE = 0.09;
const LANDERS = 512;

export interface LandingPrograms {
  land: Kernel;
  draw: Painter;
}

export async function compileLanding(
  gpu: Gpu,
  format: GPUTextureFormat,
  switches: Variant,
): Promise<LandingPrograms> {
  const [land, draw] = await Promise.all([
    Kernel.compile(gpu, landShader, switches),
    Painter.compile(gpu, drawShader, { targets: [{ format, blend: PREMULTIPLIED_OVER }], switches }),
  ]);
  return { land, draw };
}

/** What becomes of flakes that reach the snow: their mass is deposited, and those near the eye rest a moment. */
export class Landing {
  readonly bindings: Bindings;
  private readonly uniforms: StructBuffer;
  private readonly touchdowns: GPUBuffer;
  /** Of the ring: those that are filled, and those that may still hold a flake, and until when. */
  private slots = FEWEST_SLOTS;
  private lingering = { slots: 0, until: 0 };

  constructor(gpu: Gpu) {
    this.uniforms = uniforms(gpu, landingLayout);
    this.touchdowns = gpu.buffer(
      'Landing.touchdowns',
      COUNT_BYTES + TOUCHDOWN_CAPACITY * touchdownLayout.size,
    );
    const resting = gpu.buffer('Landing.resting', COUNT_BYTES + RESTING_CAPACITY * restingLayout.size);
    this.bindings = { landing: this.uniforms.buffer, touchdowns: this.touchdowns, resting };
  }

  configure({ options }: Pick<Settings, 'options'>, count: number): void {
    const { habit } = options.flakes;
    const diameter = typicalDiameter(options);
    const fill = (count * fallSpeedOf(HABITS[habit], diameter)) / FILLING_COUNT;
    this.slots = clamp(Math.ceil(fill * RESTING_CAPACITY), FEWEST_SLOTS, RESTING_CAPACITY);
    this.uniforms.set(0, {
      shown: Math.min(1 / fill, 1),
      slots: this.slots,
      typicalDiameter: diameter,
      massExponent: HABITS[habit].massExponent,
      bounce: habit === 'graupel' ? GRAUPEL_BOUNCE : 0,
    });
  }

  /** Call after the flakes have moved. */
  advance(frame: Frame, { land }: LandingPrograms, bindings: Bindings): void {
    this.uniforms.write({ now: Math.round(1000 * frame.time) });
    if (this.slots >= this.lingering.slots || frame.time > this.lingering.until)
      this.lingering = { slots: this.slots, until: frame.time + LINGERING };
    if (frame.dt === 0) return;
    frame.compute('landing', (pass) => land.run(pass, bindings, LANDERS));
    frame.encoder.clearBuffer(this.touchdowns, 0, COUNT_BYTES);
  }

  draw(pass: GPURenderPassEncoder, { draw }: LandingPrograms, bins: FlakeBins, bindings: Bindings): void {
    draw.use(pass, bindings);
    bins.drawQuads(pass, this.lingering.slots);
  }
}
