import resolveShader from 'wgsl:flakes/resolve';
import plainShader from 'wgsl:flakes/resolve_plain';
import specksShader from 'wgsl:flakes/specks';
import { AnyTargetPipeline } from '../../core/gpu/any-target.ts';
import { withoutSrgb } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import {
  type Bindings,
  PREMULTIPLIED_OVER,
  RenderPipeline,
  type RenderState,
} from '../../core/gpu/pipeline.ts';
import { INDICES_PER_QUAD } from '../../core/gpu/quads.ts';
import type { Shader } from '../../core/gpu/reflection.ts';
import type { Options } from '../../core/options/schema.ts';
import type { FlakeBins } from './bins.ts';
import type { Medium } from './medium.ts';
import type { Variant } from './simulation.ts';
import { type Chunk, chunkBindings } from './store.ts';

export type DrawPath = Options['flakes']['draw'];

/** The same numbers as in wgsl/flakes/projection.wgsl. */
export const FRONT = 0;
export const BEHIND = 1;

export type DrawLayer = (pass: GPURenderPassEncoder, bindings: Bindings, chunks: Chunk[]) => void;

interface LayerTarget {
  layer: typeof FRONT | typeof BEHIND;
  format: GPUTextureFormat;
  sampleCount?: number;
}

/** Compiles what draws one layer of flakes by one path, but for the splats of plain flakes. */
export async function compileLayer(
  gpu: Gpu,
  bins: FlakeBins,
  { layer, format, sampleCount }: LayerTarget,
  shaders: Medium['shaders'],
  path: DrawPath,
  variant: Variant,
): Promise<DrawLayer> {
  const switches = { ...variant, ONTO_PICTURE: layer === FRONT };
  const blended = {
    switches,
    multisample: { count: sampleCount },
    targets: [{ format, blend: PREMULTIPLIED_OVER }],
  };
  const asPoints: RenderState = { ...blended, primitive: { topology: 'point-list' } };

  if (path === 'hybrid') {
    const [resolve, specks, near] = await Promise.all([
      variant.SCENIC && !variant.SPARSE ? AnyTargetPipeline.compile(gpu, resolveShader, blended) : undefined,
      variant.SPARSE ? AnyTargetPipeline.compile(gpu, specksShader, asPoints) : undefined,
      AnyTargetPipeline.compile(gpu, shaders.near, blended),
    ]);
    return (pass, bindings) => {
      resolve?.cover(pass, bindings);
      if (specks) {
        specks.use(pass, bindings);
        bins.drawSpecks(pass);
      }
      near.use(pass, bindings);
      bins.drawNear(pass, layer);
    };
  }

  const pipeline = await (path === 'quads'
    ? AnyTargetPipeline.compile(gpu, shaders.quads, blended)
    : AnyTargetPipeline.compile(gpu, shaders.points, asPoints));
  return (pass, bindings, chunks) => {
    for (const chunk of chunks) {
      pipeline.use(pass, { ...bindings, ...chunkBindings(chunk) });
      if (path === 'quads') bins.drawQuads(pass, chunk.count);
      else pass.draw(chunk.count);
    }
  };
}

/** Compiles what draws those. `format` is the picture's. */
export function compilePlainSplats(gpu: Gpu, format: GPUTextureFormat): Promise<RenderPipeline> {
  return RenderPipeline.compile(gpu, plainShader, { targets: [{ format: withoutSrgb(format) }] });
}

/** Compiles what draws the first `inPlay()` flakes flat on the picture. */
export async function compileFlatLayer(
  gpu: Gpu,
  shader: Shader,
  format: GPUTextureFormat,
  switches: Variant,
  inPlay: () => number,
): Promise<DrawLayer> {
  const pipeline = await RenderPipeline.compile(gpu, shader, {
    switches,
    targets: [{ format, blend: PREMULTIPLIED_OVER }],
  });
  return (pass, bindings, chunks) => {
    let left = inPlay();
    for (const chunk of chunks) {
      if (left <= 0) return;
      pipeline.use(pass, { ...bindings, ...chunkBindings(chunk) });
      pass.draw(INDICES_PER_QUAD * Math.min(left, chunk.count));
      left -= chunk.count;
    }
  };
}
