import raiseShader from 'wgsl:layer/sheet_raise';
import surveyShader from 'wgsl:layer/sheet_survey';
import footingLayout from 'wgsl-struct:layer/sheet/Footing';
import sheetLayout from 'wgsl-struct:layer/sheet/Sheet';
import * as THREE from 'three/webgpu';
import type { Gpu } from '../core/gpu/gpu.ts';
import { type Bindings, compileKernels, type Kernel } from '../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../core/gpu/structs.ts';
import type { Vec2 } from '../core/math.ts';
import type { Overhead } from '../layer/api.ts';
import { MAP_HEIGHT, type Patch } from './heights.ts';
import { attributeOver } from './internals.ts';

/** As in wgsl/layer/sheet.wgsl: vertices along a side, and texels along the map under them. */
const SHEET_SIDE = 256;
const TEXELS_PER_CELL = 4;
export const MAP_SIDE = SHEET_SIDE * TEXELS_PER_CELL;
/** The first vertex stands on the middle of a texel, so many cells from the map's corner. */
const FIRST_VERTEX = (TEXELS_PER_CELL / 2 + 0.5) / TEXELS_PER_CELL;

export type SheetKernels = Record<'survey' | 'raise', Kernel>;

export const compileSheet = (gpu: Gpu): Promise<SheetKernels> =>
  compileKernels(gpu, { survey: surveyShader, raise: raiseShader });

/** One level of the lying snow: an ordinary mesh of three.js's, whose buffers our kernels fill. */
export class Sheet {
  readonly mesh: THREE.Mesh;
  /** What it was last surveyed for. */
  patch: Patch | undefined;
  signature: number | undefined;
  private raisedFor = '';
  private readonly uniforms: StructBuffer;
  private readonly bindings: Bindings & { tops: GPUTexture };

  constructor(
    private readonly gpu: Gpu,
    private readonly kernels: SheetKernels,
    readonly spacing: number,
    renderer: THREE.Renderer,
    material: THREE.Material,
  ) {
    const { STORAGE, VERTEX, INDEX } = GPUBufferUsage;
    const perVertex = (name: string, words: number, usage = 0): GPUBuffer =>
      gpu.buffer(`Sheet.${name}`, 4 * words * SHEET_SIDE ** 2, STORAGE | usage);
    const buffers = {
      positions: perVertex('positions', 3, VERTEX),
      normals: perVertex('normals', 3, VERTEX),
      depths: perVertex('depths', 1, VERTEX),
      indices: perVertex('indices', 6, INDEX),
      footings: perVertex('footings', footingLayout.size / 4),
    };
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    this.uniforms = uniforms(gpu, sheetLayout);
    this.bindings = {
      ...buffers,
      sheet: this.uniforms.buffer,
      tops: gpu.texture('Sheet.tops', { size: [MAP_SIDE, MAP_SIDE], format: 'r32float', usage }),
    };
    const geometry = new THREE.BufferGeometry()
      .setAttribute('position', attributeOver(renderer, buffers.positions, Float32Array, 3))
      .setAttribute('normal', attributeOver(renderer, buffers.normals, Float32Array, 3))
      .setAttribute('snowDepth', attributeOver(renderer, buffers.depths, Float32Array, 1))
      .setIndex(attributeOver(renderer, buffers.indices, Uint32Array, 1));
    geometry.boundingSphere = new THREE.Sphere(undefined, MAP_HEIGHT);
    // Drawn first, it spares the shading of all that it hides.
    this.mesh = Object.assign(new THREE.Mesh(geometry, material), {
      name: 'snow',
      frustumCulled: false,
      receiveShadow: true,
      renderOrder: -1,
    });
    this.mesh.layers.enableAll();
  }

  get width(): number {
    return SHEET_SIDE * this.spacing;
  }

  get overhead(): Overhead | undefined {
    const { patch, width } = this;
    return (
      patch && {
        texture: this.bindings.tops,
        center: [patch.corner[0] + width / 2, patch.corner[1] + width / 2],
        size: [width, width],
        offset: patch.floor,
      }
    );
  }

  private get firstVertex(): Vec2 {
    const [x, z] = this.patch?.corner ?? [0, 0];
    return [x + FIRST_VERTEX * this.spacing, z + FIRST_VERTEX * this.spacing];
  }

  /** Takes a map of a patch of the host's tops. */
  survey(map: GPUTexture, patch: Patch, signature: number): void {
    Object.assign(this, { patch, signature, raisedFor: '' });
    const [x, z] = this.firstVertex;
    this.uniforms.write({ corner: [x, z], spacing: this.spacing, datum: MAP_HEIGHT / 2 });
    this.mesh.position.set(x, patch.floor + MAP_HEIGHT / 2, z);
    this.mesh.updateMatrixWorld();
    this.gpu.submit((encoder) =>
      encoder.copyTextureToTexture({ texture: map }, { texture: this.bindings.tops }, [MAP_SIDE, MAP_SIDE]),
    );
    this.gpu.compute((pass) => this.kernels.survey.run(pass, this.bindings, SHEET_SIDE, SHEET_SIDE));
  }

  /** Makes its mesh anew, unless `edition` and the hole that a `finer` level leaves are as they were. */
  raise(
    values: Record<'depth' | 'refilled', number>,
    edition: string,
    prints: Bindings,
    finer: Sheet | undefined,
  ): void {
    const hole = finer ? this.cellsUnder(finer) : [0, 0, 0, 0];
    if (this.raisedFor === edition + hole) return;
    this.raisedFor = edition + hole;
    this.uniforms.write({ ...values, hole });
    this.gpu.compute((pass) =>
      this.kernels.raise.run(pass, { ...this.bindings, ...prints }, SHEET_SIDE, SHEET_SIDE),
    );
  }

  /** The two overlap by a cell or more, so no crack opens between them. */
  private cellsUnder({ firstVertex, width, spacing }: Sheet): number[] {
    const cells = (metres: number): number[] =>
      this.firstVertex.map((first, axis) => ((firstVertex[axis] ?? 0) + metres - first) / this.spacing);
    return [
      ...cells(0).map((at) => Math.ceil(at) + 1),
      ...cells(width - spacing).map((at) => Math.floor(at) - 1),
    ];
  }
}
