import ARC_HEIGHT from 'wgsl-const:lib/math/ARC_HEIGHT';
import windLayout from 'wgsl-struct:world/wind/Wind';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { direction, dot, radians, scale, type Vec2, type Vec3, wrap } from '../../core/math.ts';
import type { Settings } from '../../core/settings.ts';
import { type Periods, type Wave, windWaves } from './waves.ts';

/** The extra wind of `shake(1)`, in m/s. */
const SHAKE_SPEED = 4;
/** The time constant of its decay, in seconds. */
const SHAKE_DECAY = 1.2;
/** Metres between thermals. It is the width of the middle shell of flakes, so they repeat with it. */
const THERMAL_SPACING = 24;
/** At a thermal's core, in m/s, at a `convection` of 1. */
const STRONGEST_UPDRAUGHT = 5;

/** The boxes in which the wind repeats, and where their origin is in the world. */
interface WindDomain {
  readonly windPeriods: Periods;
  readonly origin: Vec3;
}

/** Four vectors as the rows of a mat3x4f. */
const asRows = (vectors: Vec3[]): number[] =>
  ([0, 1, 2] as const).flatMap((axis) => vectors.map((v) => v[axis]));

/**
 * Keeps the phases of the waves in wgsl/world/wind.wgsl. They are doubles, and wrap, so they lose no precision
 * over time.
 */
export class Wind {
  /** In m/s. */
  mean: Vec3 = [0, 0, 0];
  private downwind: Vec3 = [1, 0, 0];
  private speed = 0;
  /** The extra speed from `gust`, in m/s. */
  private burst = 0;
  private updraught = 0;
  /** x and z of one thermal of the lattice, which moves with the wind. */
  private thermal: Vec2 = [-4, -4];
  private waves: Wave[] = [];
  /** Each wave's change of phase since the start, in cycles. */
  private readonly elapsed: number[] = [];
  private readonly uniforms: StructBuffer;

  constructor(
    gpu: Gpu,
    private readonly domain: WindDomain,
  ) {
    this.uniforms = uniforms(gpu, windLayout);
  }

  get field(): Bindings {
    return { wind: this.uniforms.buffer };
  }

  /** Call after the domain has its size. */
  configure({ options, salt }: Pick<Settings, 'options' | 'salt'>): void {
    this.speed = options.wind.speed;
    this.downwind = direction(radians(options.wind.direction));
    this.updraught = options.wind.convection * STRONGEST_UPDRAUGHT;
    this.waves = windWaves(options.wind, this.domain.windPeriods, salt);
  }

  gust(strength: number): void {
    this.burst = Math.max(this.burst, SHAKE_SPEED * strength);
  }

  /** Call after the domain has moved. Flakes feel the wind of the middle of the step. */
  advance({ dt }: Frame): void {
    this.elapse(dt / 2);
    const phases = this.waves.map(({ phase, wavenumber }, index) =>
      wrap(phase + (this.elapsed[index] ?? 0) + dot(wavenumber, this.domain.origin), 1),
    );
    const wavenumbers = this.waves.map((wave) => wave.wavenumber);
    const amplitudes = this.waves.map((wave) => scale(wave.amplitude, 1 / ARC_HEIGHT));
    const [x, , z] = this.domain.origin;
    this.uniforms.write({
      mean: this.mean,
      thermal: [(this.thermal[0] - x) % THERMAL_SPACING, (this.thermal[1] - z) % THERMAL_SPACING],
      thermalsPerMetre: 1 / THERMAL_SPACING,
      updraught: this.updraught,
      longWavenumbers: asRows(wavenumbers.slice(0, 4)),
      longPhases: phases.slice(0, 4),
      longAmplitudes: asRows(amplitudes.slice(0, 4)),
      shortWavenumbers: asRows(wavenumbers.slice(4)),
      shortPhases: phases.slice(4),
      shortAmplitudes: asRows(amplitudes.slice(4)),
    });
    this.elapse(dt / 2);
  }

  private elapse(seconds: number): void {
    this.burst *= Math.exp(-seconds / SHAKE_DECAY);
    this.mean = scale(this.downwind, this.speed + this.burst);
    const [x, z] = this.thermal;
    this.thermal = [
      wrap(x + this.mean[0] * seconds, THERMAL_SPACING),
      wrap(z + this.mean[2] * seconds, THERMAL_SPACING),
    ];
    for (const [index, { frequency }] of this.waves.entries()) {
      this.elapsed[index] = wrap((this.elapsed[index] ?? 0) - frequency * seconds, 1);
    }
  }
}
