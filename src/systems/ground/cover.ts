import coverLayout from 'wgsl-struct:ground/snowpack/Cover';
import stratumLayout from 'wgsl-struct:ground/snowpack/Stratum';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { Vec2 } from '../../core/math.ts';
import { placeOf } from '../../core/place.ts';
import { SETTLED_DENSITY } from '../../core/science/snowpack.ts';
import type { Shower } from '../../core/spell.ts';
import type { DriftMap } from '../../snow/lying/drifts.ts';
import { MOST_STRATA, type Snowpack } from '../../snow/lying/snowpack.ts';

const EVERYWHERE: Shower = { center: [0, 0], radius: 0, share: 1 };

/** The snowpack's history and the drifts' window, as shaders read them. */
export class Cover {
  readonly bindings: Bindings;
  private readonly uniforms: StructBuffer;
  private readonly strata: StructBuffer;

  constructor(gpu: Gpu) {
    this.uniforms = uniforms(gpu, coverLayout);
    this.strata = new StructBuffer(gpu, stratumLayout, MOST_STRATA, GPUBufferUsage.UNIFORM);
    this.bindings = { cover: this.uniforms.buffer, strata: this.strata.buffer };
  }

  /** Writes one stratum for each shower of each period. `banks` is the map of the drifts around the scenery. */
  upload({ oldDepth, startWater, periods }: Snowpack, firstCell: Vec2, banks?: DriftMap): void {
    let stratumCount = 0;
    for (const period of periods) {
      const showers = period.showers.length > 0 ? period.showers : [EVERYWHERE];
      for (const [index, { center, radius, share }] of showers.entries()) {
        this.strata.set(stratumCount++, {
          center: center.map(placeOf),
          radius,
          water: share * period.water,
          depth: share * period.depth,
          // The period's melt is taken once, after all its showers have been added.
          melt: index === showers.length - 1 ? period.melt : 0,
        });
      }
    }
    this.strata.upload(0, stratumCount);
    this.uniforms.write({
      startDepth: oldDepth,
      startWater,
      startBulk: 1 / SETTLED_DENSITY,
      stratumCount,
      firstCell,
      banksCorner: (banks?.corner ?? [0, 0]).map(placeOf),
      banksScale: banks ? 1 / banks.width : 0,
    });
  }
}
