import nearShader from 'wgsl:flakes/near';
import pointsShader from 'wgsl:flakes/points';
import quadsShader from 'wgsl:flakes/quads';
import resolveShader from 'wgsl:flakes/resolve';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Painter, PREMULTIPLIED_OVER } from '../../core/gpu/pipeline.ts';
import type { Options } from '../../core/options/schema.ts';
import type { FlakeBins } from './bins.ts';
import { chunkBindings } from './simulation.ts';
import type { Chunk } from './store.ts';

export type DrawPath = Options['flakes']['draw'];

/** The same numbers as in wgsl/flakes/sighting.wgsl. */
export const FRONT = 0;
export const BEHIND = 1;

type Draw = (pass: GPURenderPassEncoder, bindings: Bindings, chunks: Chunk[]) => void;

/** Draws one layer of flakes into one kind of target, by any of the paths. */
export class FlakeLayer {
  private readonly paths: Partial<Record<DrawPath, Draw>> = {};

  constructor(
    private readonly gpu: Gpu,
    private readonly bins: FlakeBins,
    private readonly target: {
      layer: typeof FRONT | typeof BEHIND;
      format: GPUTextureFormat;
      scenic: boolean;
    },
  ) {}

  /** Compiles a path the first time that it is asked for. */
  async prepare(path: DrawPath): Promise<void> {
    this.paths[path] ??= await this.compile(path);
  }

  draw(pass: GPURenderPassEncoder, path: DrawPath, bindings: Bindings, chunks: Chunk[]): void {
    this.paths[path]?.(pass, bindings, chunks);
  }

  private async compile(path: DrawPath): Promise<Draw> {
    const { gpu, bins } = this;
    const { layer, format, scenic } = this.target;
    const switches = { SCENIC: scenic, ONTO_PICTURE: layer === FRONT };
    const blended = { switches, targets: [{ format, blend: PREMULTIPLIED_OVER }] };

    if (path === 'hybrid') {
      const [resolve, near] = await Promise.all([
        // Plain flakes are the first thing on a black picture, so there is nothing to blend with.
        Painter.compile(gpu, resolveShader, scenic ? blended : { switches, targets: [{ format }] }),
        Painter.compile(gpu, nearShader, blended),
      ]);
      return (pass, bindings) => {
        resolve.cover(pass, bindings);
        near.use(pass, bindings);
        bins.drawNear(pass, layer);
      };
    }

    const painter = await (path === 'quads'
      ? Painter.compile(gpu, quadsShader, blended)
      : Painter.compile(gpu, pointsShader, { ...blended, primitive: { topology: 'point-list' } }));
    return (pass, bindings, chunks) => {
      for (const chunk of chunks) {
        painter.use(pass, { ...bindings, ...chunkBindings(chunk) });
        if (path === 'quads') bins.drawQuads(pass, chunk.count);
        else pass.draw(chunk.count);
      }
    };
  }
}
