import coverLayout from 'wgsl-struct:ground/snowpack/Cover';
import layerLayout from 'wgsl-struct:ground/snowpack/Layer';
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
  private readonly layers: StructBuffer;

  constructor(gpu: Gpu) {
    this.uniforms = uniforms(gpu, coverLayout);
    this.layers = new StructBuffer(gpu, layerLayout, MOST_STRATA, GPUBufferUsage.UNIFORM);
    this.bindings = { cover: this.uniforms.buffer, layers: this.layers.buffer };
  }

  upload({ oldDepth, startWater, periods }: Snowpack, firstCell: Vec2, banks?: DriftMap): void {
    let layerCount = 0;
    for (const spell of periods) {
      const showers = spell.showers.length > 0 ? spell.showers : [EVERYWHERE];
      for (const [index, { center, radius, share }] of showers.entries()) {
        this.layers.set(layerCount++, {
          center: center.map(placeOf),
          radius,
          water: share * spell.water,
          depth: share * spell.depth,
          melt: index === showers.length - 1 ? spell.melt : 0,
        });
      }
    }
    this.layers.upload(0, layerCount);
    this.uniforms.write({
      startDepth: oldDepth,
      startWater,
      startBulk: 1 / SETTLED_DENSITY,
      layerCount,
      firstCell,
      banksCorner: (banks?.corner ?? [0, 0]).map(placeOf),
      banksScale: banks ? 1 / banks.width : 0,
    });
  }
}
