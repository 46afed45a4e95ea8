import backdropShader from 'wgsl:globe/backdrop';
import baseShader from 'wgsl:globe/base';
import deskShader from 'wgsl:globe/desk';
import domeShader from 'wgsl:globe/dome';
import figuresShader from 'wgsl:globe/figures';
import woodShader from 'wgsl:globe/wood';
import lampLayout from 'wgsl-struct:globe/lamps/Lamp';
import settingLayout from 'wgsl-struct:globe/surroundings/Setting';
import type { View } from '../../core/camera/view.ts';
import { axesOf, type Geometry, matrixOf, type Placement, place } from '../../core/geometry.ts';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { OpaquePainter, type OpaquePass } from '../../core/gpu/opaque.ts';
import type { Bindings, Switches } from '../../core/gpu/pipeline.ts';
import type { Shader } from '../../core/gpu/reflection.ts';
import { StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { length, subtract, type Vec3 } from '../../core/math.ts';
import type { Meshes, MeshStyle } from '../meshes/meshes.ts';
import { buildFigures, LAMPS, RIM_HEIGHT } from './figures.ts';
import { BASE_RADIUS, buildBase, buildDesk, buildDome, DESK_HEIGHT, DESK_REACH } from './furniture.ts';
import { Heights } from './heights.ts';

const DESK: Placement = { position: [0, DESK_HEIGHT, 0.6], axes: axesOf([1, 0, 0]) };

type Part = Meshes<'part'>;
type Parts = Record<'figures' | 'base' | 'desk' | 'dome' | 'domeFromInside', Part>;

/** What the globe takes from the mesh system: a way to draw a mesh, and a fir of height 1. */
export interface Workshop {
  mesh(geometry: Geometry, style: MeshStyle): Promise<Part>;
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
    private readonly backdrop: OpaquePainter,
    grain: GPUTexture,
  ) {
    const lamps = new StructBuffer(gpu, lampLayout, LAMPS.length, GPUBufferUsage.UNIFORM);
    for (const [index, lamp] of LAMPS.entries()) lamps.write({ ...lamp }, index);
    this.setting = uniforms(gpu, settingLayout);
    this.bindings = {
      grain,
      lamps: lamps.buffer,
      setting: this.setting.buffer,
      figureHeights: gpu.bufferOf('Globe.heights', heights.values),
    };
  }

  static async create(gpu: Gpu, view: View, { mesh, fir }: Workshop): Promise<Globe> {
    const [scenery, wall] = [buildFigures(fir), buildDome()];
    const closed = (geometry: Geometry, shader: Shader, switches?: Switches): Promise<Part> =>
      mesh(geometry, { shader, switches, primitive: { cullMode: 'back' } });
    const [figures, base, desk, dome, domeFromInside, backdrop, grain] = await Promise.all([
      mesh(scenery, { shader: figuresShader }),
      closed(buildBase(), baseShader),
      closed(buildDesk(), deskShader),
      closed(wall, domeShader),
      closed(wall, domeShader, { SUBMERGED: true }),
      OpaquePainter.compile(gpu, backdropShader),
      generateTexture(gpu, woodShader, 512, 'rgba8unorm'),
    ]);
    const parts = { figures, base, desk, dome, domeFromInside };
    return new Globe(gpu, view, new Heights(scenery, RIM_HEIGHT), parts, backdrop, grain);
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
    for (const part of [parts.base, parts.figures, submerged ? parts.domeFromInside : parts.dome]) {
      part.draw(opaque, { part: [placement] }, eye, bindings);
    }
    parts.desk.draw(opaque, { part: [DESK] }, eye, bindings);
    this.backdrop.use(opaque, bindings).draw(3);
  }
}
