import backdropShader from 'wgsl:globe/backdrop';
import baseShader from 'wgsl:globe/base';
import deskShader from 'wgsl:globe/desk';
import domeShader from 'wgsl:globe/dome';
import figuresShader from 'wgsl:globe/figures';
import woodShader from 'wgsl:globe/wood';
import GRAIN_TEXELS from 'wgsl-const:globe/surroundings/GRAIN_TEXELS';
import settingLayout from 'wgsl-struct:globe/surroundings/Setting';
import type { View } from '../../core/camera/view.ts';
import type { Files, Model } from '../../core/files/forms.ts';
import { boundsOf } from '../../core/files/placing.ts';
import {
  axesOf,
  type Geometry,
  matrixOf,
  type Placement,
  place,
  trianglesIn,
  turn,
} from '../../core/geometry.ts';
import type { Switches } from '../../core/gpu/compile.ts';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type OpaquePass, OpaquePipeline, type OpaqueStyle } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import type { Shader } from '../../core/gpu/reflection.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { length, scale, subtract, type Vec3 } from '../../core/math.ts';
import { createPace, nextTask } from '../../core/pacing.ts';
import type { Light } from '../../core/world.ts';
import type { ModelMesh } from '../meshes/model-mesh.ts';
import type { ModelStyle } from '../meshes/model-upload.ts';
import { buildFigures, LAMPS, RIM_HEIGHT } from './figures.ts';
import { fitBase, fitFigurine, snowOn } from './fitting.ts';
import { BASE_RADIUS, buildBase, buildDesk, buildDome, DESK_HEIGHT, DESK_REACH } from './furniture.ts';
import { Heights } from './heights.ts';

const DESK: Placement = { position: [0, DESK_HEIGHT, 0.6], axes: axesOf([1, 0, 0]) };

const LAMP_COLOR: Vec3 = [1, 0.5, 0.15];
const LAMP_RADIUS = 0.08;
const LAMP_FILL = 0.15;
/** The cone of light from a window, in degrees. */
const WINDOW_CONE = { inner: 45, outer: 100 };

type Part = Pick<ModelMesh, 'draw'>;
type Parts = Record<'figures' | 'base' | 'desk' | 'dome' | 'domeFromInside', Part> & {
  figurine: Part | undefined;
};

/** What the globe takes from the mesh system: ways to draw a mesh and a user's model, and a fir of height 1. */
interface MeshFactory {
  mesh(build: () => Geometry, style: OpaqueStyle): Part;
  model(model: Model, style: ModelStyle): Promise<Part>;
  fir: Geometry;
}

/** All that is solid in the globe's scene: the figures, the base, the desk, and the room beyond. */
export class Globe {
  /** The figures' heights, and the surroundings for the glass to mirror. */
  readonly bindings: Bindings;
  private readonly setting: StructBuffer;
  private placement = DESK;

  private constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly heights: Heights,
    private readonly parts: Parts,
    private readonly backdrop: OpaquePipeline,
    grain: GPUTexture,
  ) {
    this.setting = uniforms(gpu, settingLayout);
    this.bindings = {
      grain,
      setting: this.setting.buffer,
      figureHeights: gpu.bufferOf('Globe.heights', heights.values),
    };
  }

  static async create(gpu: Gpu, view: View, { mesh, model, fir }: MeshFactory, files: Files): Promise<Globe> {
    const pace = createPace();
    const figurineModel = files.figurine && (await fitFigurine(files.figurine, pace));
    const baseModel = files.base && (await fitBase(files.base, pace));
    const figurineBounds = figurineModel && (await boundsOf(figurineModel, pace));
    await nextTask();
    const figuresGeometry = await buildFigures(fir, figurineBounds, pace);
    const heights = new Heights(RIM_HEIGHT);
    await heights.includeAll([trianglesIn(figuresGeometry), ...(figurineModel ?? [])], pace);
    await nextTask();
    const backFaceCulled = (build: () => Geometry, shader: Shader, switches?: Switches): Part =>
      mesh(build, { shader, switches, primitive: { cullMode: 'back' } });
    const [figurine, base, grain] = await Promise.all([
      figurineModel &&
        model(figurineModel, {
          shader: figuresShader,
          gloss: () => 0,
          snow: (part, vertex) => snowOn(part, vertex, heights),
        }),
      baseModel
        ? model(baseModel, { shader: baseShader, gloss: ({ metalness }) => metalness })
        : backFaceCulled(buildBase, baseShader),
      generateTexture(gpu, woodShader, GRAIN_TEXELS, 'rgba8unorm'),
    ]);
    await nextTask();
    const figures = mesh(() => figuresGeometry, { shader: figuresShader });
    await nextTask();
    const parts = {
      figurine,
      base,
      figures,
      desk: backFaceCulled(buildDesk, deskShader),
      dome: backFaceCulled(buildDome, domeShader),
      domeFromInside: backFaceCulled(buildDome, domeShader, { SUBMERGED: true }),
    };
    const backdrop = new OpaquePipeline(gpu, { shader: backdropShader });
    return new Globe(gpu, view, heights, parts, backdrop, grain);
  }

  /** The cottage's windows and the lantern, wherever the globe is. */
  get lights(): Light[] {
    if (this.parts.figurine) return [];
    return LAMPS.map(({ position, facing, strength }) => ({
      position: place(this.placement, position),
      color: scale(LAMP_COLOR, strength),
      radius: LAMP_RADIUS,
      cone: facing && { ...WINDOW_CONE, axis: turn(this.placement, facing) },
      fill: LAMP_FILL,
    }));
  }

  /** For a position in the globe's own axes. */
  holdsWater(position: Vec3): boolean {
    return length(position) < 1 && position[1] > this.heights.at(position[0], position[2]);
  }

  /** Call once the view is placed. */
  place(placement: Placement): void {
    const { eye } = this.view;
    this.placement = placement;
    this.setting.write({
      desk: subtract(DESK.position, eye),
      deskReach: DESK_REACH,
      foot: subtract(place(placement, [0, DESK_HEIGHT, 0]), eye),
      footRadius: BASE_RADIUS,
      worldFromGlobe: matrixOf(placement),
      baseHeight: RIM_HEIGHT - DESK_HEIGHT,
    });
  }

  /** Nearest first, so that the depth test spares the shading of what is hidden. */
  draw(opaque: OpaquePass, lighting: Bindings): void {
    const { parts, placement } = this;
    const { eye } = this.view;
    const bindings = { ...lighting, ...this.bindings };
    const submerged = length(subtract(placement.position, eye)) <= 1;
    const dome = submerged ? parts.domeFromInside : parts.dome;
    for (const part of [parts.base, parts.figurine, parts.figures, dome]) {
      part?.draw(opaque, { body: [placement] }, eye, bindings);
    }
    parts.desk.draw(opaque, { body: [DESK] }, eye, bindings);
    this.backdrop.use(opaque, bindings).draw(3);
  }
}
