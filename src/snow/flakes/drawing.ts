// Compiles the render pipelines that draw flakes, and returns functions that record their draws.
import resolveShader from 'wgsl:flakes/resolve';
import unlitResolveShader from 'wgsl:flakes/resolve_unlit';
import specksShader from 'wgsl:flakes/specks';
import BEHIND from 'wgsl-const:flakes/projection/BEHIND';
import FRONT from 'wgsl-const:flakes/projection/FRONT';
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

/** The sides of a scene's glass. Flakes behind it are drawn first, so that it refracts them. */
const GLASS_SIDES = { front: FRONT, behind: BEHIND };

export type DrawFlakes = (pass: GPURenderPassEncoder, bindings: Bindings, chunks: Chunk[]) => void;

interface DrawTarget {
  side: keyof typeof GLASS_SIDES;
  format: GPUTextureFormat;
  sampleCount?: number;
}

/**
 * Draws the flakes on one side of the glass, by one path. The splats of unlit flakes are left to
 * `compileUnlitResolve`.
 */
export async function compileDraw(
  gpu: Gpu,
  bins: FlakeBins,
  { side, format, sampleCount }: DrawTarget,
  shaders: Medium['shaders'],
  path: DrawPath,
  variant: Variant,
): Promise<DrawFlakes> {
  const switches = { ...variant, ONTO_PICTURE: side === 'front' };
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
      bins.drawNear(pass, GLASS_SIDES[side]);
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

/** The full-screen pass that turns the splats of unlit flakes into white on black. `format` is the picture's. */
export function compileUnlitResolve(gpu: Gpu, format: GPUTextureFormat): Promise<RenderPipeline> {
  return RenderPipeline.compile(gpu, unlitResolveShader, { targets: [{ format: withoutSrgb(format) }] });
}

/** Draws the first `inPlay()` flakes in screen space, with a flat medium's own shader. */
export async function compileFlatDraw(
  gpu: Gpu,
  shader: Shader,
  format: GPUTextureFormat,
  switches: Variant,
  inPlay: () => number,
): Promise<DrawFlakes> {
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
