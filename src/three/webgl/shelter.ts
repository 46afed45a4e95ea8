import * as THREE from 'three/webgpu';
import type { Vec2 } from '../../core/math.ts';
import type { Area } from '../../core/window.ts';
import type { Camera } from '../../layer/camera.ts';
import { overlap, widthOf } from '../../snow/lying/box.ts';
import { CASCADE_CELLS, GRID_SIDE, NARROWEST_CELLS } from '../../snow/lying/grid.ts';
import { heightsAround } from '../../snow/lying/height-maps.ts';
import type { HeightView } from '../../snow/lying/host.ts';
import { aimFromAbove } from '../cameras.ts';
import { type AnyRenderer, withCleanRenderer } from '../renderers.ts';
import type { Body } from '../scene/body.ts';
import { partsWithin } from '../scene/selection.ts';
import type { SceneWatch } from '../scene/watch.ts';
import { UNFILTERED_FLOATS } from '../shading/nodes.ts';
import { TwinMaker, Twins } from '../shading/twins.ts';
import type { Dialect, Measure } from './dialect.ts';
import { HEADROOM, MAP_SIDE, shelterProgram, TEXELS_PER_CELL } from './shelter-program.ts';

/** A cascade is drawn again once the focus is this many cells from its middle. */
const SLACK_CELLS = 24;
/** Cells at its rim that are not used, since their cover may lie outside the map. */
const RIM_CELLS = 8;
const REACH_CELLS = GRID_SIDE / 2 - SLACK_CELLS - RIM_CELLS;

interface Cascade {
  cellSize: number;
  /** Absent while it is stale. */
  area?: Area;
}

const mapTarget = (): THREE.RenderTarget =>
  new THREE.RenderTarget(MAP_SIDE, MAP_SIDE, { ...UNFILTERED_FLOATS, format: THREE.RedFormat });

/** The cascades of exposure, from maps of the topmost surfaces that stand still, and of those next under them. */
export class Shelter {
  /** See `Cascades` in wgsl/lying/exposure.wgsl. */
  windows: number[] = [];
  private readonly cascades: Cascade[] = CASCADE_CELLS.map((cellSize) => ({ cellSize }));
  private readonly columns = new THREE.RenderTarget(GRID_SIDE, GRID_SIDE * CASCADE_CELLS.length, {
    ...UNFILTERED_FLOATS,
    depthBuffer: false,
  });
  private readonly maps = { tops: mapTarget(), unders: mapTarget() };
  private readonly uniforms = {
    unit: THREE.TSL.uniform(1),
    ceiling: THREE.TSL.uniform(0),
    texel: THREE.TSL.uniform(1),
  };
  private readonly twins: Record<'solid' | 'foliage' | 'under', Twins>;
  /** Each inherits from a host's mesh, but has its own material and no children. */
  private readonly standIns = new WeakMap<THREE.Mesh, THREE.Mesh>();
  private readonly stage = Object.assign(new THREE.Scene(), { matrixWorldAutoUpdate: false });
  private readonly above = new THREE.OrthographicCamera();
  private readonly square: THREE.Mesh<THREE.BufferGeometry, THREE.Material>;
  private readonly facingSquare = new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1);
  private readonly hidden = new THREE.MeshBasicMaterial({ visible: false });
  /** Counts the surveys, so that twins are refreshed once for each. */
  private drawn = 0;

  constructor(
    private readonly renderer: AnyRenderer,
    private readonly dialect: Dialect,
  ) {
    const { textureLoad, ivec2, Discard } = THREE.TSL;
    const { unit, ...sizes } = this.uniforms;
    const tops = this.maps.tops.texture;
    const unders = this.maps.unders.texture;
    const twinsOf = (name: string, side: THREE.Side, measure: Measure): Twins => {
      const maker = new TwinMaker(`snow ${name} ${unit.id}`, {
        ...dialect.measuring(measure, MAP_SIDE),
        side,
      });
      return new Twins((source) => maker.copying(source));
    };
    this.twins = {
      solid: twinsOf('solid', THREE.DoubleSide, (depth) => depth.mul(unit)),
      foliage: twinsOf('foliage', THREE.DoubleSide, (depth) => depth.mul(unit).negate()),
      // Depth peeling: it keeps only what is at least `HEADROOM` below the top.
      under: twinsOf('under', THREE.FrontSide, (depth, pixel) => {
        Discard(depth.mul(unit).lessThan(textureLoad(tops, ivec2(pixel)).r.abs().add(HEADROOM)));
        return depth.mul(unit);
      }),
    };
    const material = dialect.materialOf(shelterProgram({ tops, unders, ...sizes }));
    this.square = new THREE.Mesh(
      new THREE.PlaneGeometry(2, 2),
      Object.assign(material, { blending: THREE.NoBlending }),
    );
    this.above.layers.enableAll();
  }

  get texture(): THREE.Texture {
    return this.columns.texture;
  }

  /** Marks the cascades stale in which a mesh has appeared or disappeared. With no area, it marks all. */
  spoil(changed?: Area): void {
    for (const cascade of this.cascades) {
      const { area, cellSize } = cascade;
      const matters =
        !changed || (area && overlap(changed, area) && widthOf(changed) >= NARROWEST_CELLS * cellSize);
      if (matters) cascade.area = undefined;
    }
  }

  /** Redraws each cascade that is stale or that the focus has strayed from, and updates `windows`. */
  follow(watch: SceneWatch, { focus: [x, , z] }: Camera): void {
    this.windows = this.cascades.flatMap((cascade, index) => {
      const { cellSize } = cascade;
      const cellIn = ({ minX, minZ }: Area): Vec2 => [(x - minX) / cellSize, (z - minZ) / cellSize];
      const isOff = (cell: number): boolean => Math.abs(cell - GRID_SIDE / 2) > SLACK_CELLS;
      if (!cascade.area || cellIn(cascade.area).some(isOff)) {
        const startOf = (metres: number): number =>
          (Math.round(metres / cellSize) - GRID_SIDE / 2) * cellSize;
        const minX = startOf(x);
        const minZ = startOf(z);
        const side = GRID_SIDE * cellSize;
        cascade.area = { minX, minZ, maxX: minX + side, maxZ: minZ + side };
        this.survey(watch, cascade.area, cellSize);
        this.bake(index);
      }
      return [...cellIn(cascade.area), 1 / cellSize, REACH_CELLS * cellSize];
    });
  }

  dispose(): void {
    const { columns, maps, twins, square } = this;
    for (const part of [
      columns,
      ...Object.values(maps),
      ...Object.values(twins),
      square.geometry,
      square.material,
    ])
      part.dispose();
  }

  private survey({ bodies, space }: SceneWatch, area: Area, cellSize: number): void {
    const { renderer, stage, uniforms, maps, twins } = this;
    const { parts, bounds } = partsWithin(
      bodies.values(),
      (body) => body.standsStill,
      area,
      NARROWEST_CELLS * cellSize,
    );
    const view: HeightView = {
      faces: 'cover',
      corner: [area.minX, area.minZ],
      texel: cellSize / TEXELS_PER_CELL,
      texels: [MAP_SIDE, MAP_SIDE],
      ...(parts.length > 0 ? heightsAround(bounds) : { base: 0, ceiling: 1 }),
    };
    aimFromAbove(this.above, view, space);
    uniforms.unit.value = space.unit;
    uniforms.ceiling.value = view.ceiling;
    uniforms.texel.value = view.texel;
    this.drawn++;
    const draw = (map: THREE.RenderTarget, solid: Twins, foliage?: Twins): void => {
      stage.children = parts.map(({ body }) => this.standInFor(body, solid, foliage));
      withCleanRenderer(renderer, map, () => renderer.render(stage, this.above));
      stage.children = [];
    };
    draw(maps.tops, twins.solid, twins.foliage);
    draw(maps.unders, twins.under);
  }

  private standInFor({ mesh, traits }: Body, solid: Twins, foliage: Twins | undefined): THREE.Mesh {
    const materials = [mesh.material].flat().map((source, index) => {
      const twins = traits[index]?.isFoliage ? foliage : solid;
      return twins && traits[index]?.holdsSnow && this.dialect.understands(source)
        ? twins.for(source, this.drawn)
        : this.hidden;
    });
    const standIn: THREE.Mesh = this.standIns.get(mesh) ?? Object.create(mesh);
    this.standIns.set(mesh, standIn);
    // It takes the hooks of the mesh's class, which a `BatchedMesh` needs, and not the host's own, which may draw a mirror.
    const { onBeforeRender, onAfterRender } = Object.getPrototypeOf(mesh);
    const material = Array.isArray(mesh.material) ? materials : materials[0];
    return Object.assign(standIn, {
      material,
      children: [],
      frustumCulled: false,
      onBeforeRender,
      onAfterRender,
    });
  }

  /** Bakes the latest maps into one cascade's rows of the texture, and leaves the other rows as they are. */
  private bake(cascade: number): void {
    const { renderer, facingSquare } = this;
    // The square is 2 units high, so in a view this tall it covers just those rows.
    facingSquare.top = 1 + 2 * cascade;
    facingSquare.bottom = facingSquare.top - 2 * CASCADE_CELLS.length;
    facingSquare.updateProjectionMatrix();
    withCleanRenderer(renderer, this.columns, () => {
      renderer.autoClear = false;
      renderer.render(this.square, facingSquare);
    });
  }
}
