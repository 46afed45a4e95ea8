import * as THREE from 'three/webgpu';
import type { Body } from '../scene/body.ts';
import { openAtPoint } from './exposure.ts';
import type { SnowInputs } from './inputs.ts';
import { lookAt } from './look.ts';
import { type Builder, type Float, ramp } from './nodes.ts';
import { type Lighted, snowyOverrides } from './snowy.ts';
import { TwinMaker, Twins } from './twins.ts';

/** A spray of leaves is drawn as one card, but holds snow even if that is steep: so its normal counts as this much higher. */
const FOLIAGE_LIFT = 0.7;
/** And as no higher than this, which leaves some leaves bare. */
const LEAFY_UPWARD = 0.55;
/** A wall's exposure is read so many metres before it. It is a wall between these upward parts of its normal. */
const WALL_CLEARANCE = 0.4;
const WALLS = [0.45, 0.3] as const;
/** Plaster is whole where one over this share of the snowfall gets to. */
const PLASTER_GAIN = 1.6;
const UNMOVED = new THREE.Matrix4();

/** The twins of one kind of coat. A mesh's own `onBeforeRender` may change its material just before it is drawn. */
type Coats = Record<'usual' | 'hooked', Twins>;

/** Snow in the shading of a host's own surfaces. */
export class Coat {
  private readonly solid: Coats;
  private readonly leafy: Coats;
  private frame = 0;

  constructor(
    private readonly renderer: THREE.Renderer,
    private readonly inputs: SnowInputs,
    private readonly bodies: Map<THREE.Object3D, Body>,
  ) {
    const coatsOf = (lift: number): Coats => {
      const overrides = snowyOverrides(inputs, (builder) => this.lookOf(builder, lift));
      const maker = new TwinMaker(`snow coat ${inputs.focus.id} ${lift}`, overrides);
      return {
        usual: new Twins((source) => maker.copying(source)),
        hooked: new Twins((source) => maker.forwarding(source)),
      };
    };
    this.solid = coatsOf(0);
    this.leafy = coatsOf(FOLIAGE_LIFT);
  }

  /** While `draw` runs, each mesh that wears snow is drawn with the twin of its material. */
  during(draw: () => void): void {
    const { renderer } = this;
    const hostFunction = renderer.getRenderObjectFunction();
    const next = (hostFunction ?? renderer.renderObject) as THREE.Renderer['renderObject'];
    this.frame++;
    renderer.setRenderObjectFunction(
      (object, scene, camera, geometry, material, group, lights, clipping, pass) =>
        next.call(
          renderer,
          object,
          scene,
          camera,
          geometry,
          this.materialFor(object, material),
          group,
          lights,
          clipping,
          pass,
        ),
    );
    try {
      draw();
    } finally {
      renderer.setRenderObjectFunction(hostFunction);
    }
  }

  dispose(): void {
    for (const twins of [...Object.values(this.solid), ...Object.values(this.leafy)]) twins.dispose();
  }

  private materialFor(object: THREE.Object3D, material: THREE.Material): THREE.Material {
    const body = this.bodies.get(object);
    if (!body?.wearsSnow) return material;
    const own = (object as THREE.Mesh).material;
    const traits = body.traits[own === material ? 0 : [own].flat().indexOf(material)];
    if (!traits?.holdsSnow) return material;
    const coats = traits.isFoliage ? this.leafy : this.solid;
    const isHooked = object.onBeforeRender !== THREE.Object3D.prototype.onBeforeRender;
    const twin = (isHooked ? coats.hooked : coats.usual).for(material, this.frame);
    // three.js turns this over between the two passes of a transmissive material.
    twin.side = material.side;
    return twin;
  }

  private lookOf(builder: THREE.NodeBuilder, lift: number): Lighted {
    const { uniform, vec3, vec4, float, positionWorld, normalWorldGeometry, faceDirection, varying } =
      THREE.TSL;
    const { inputs } = this;
    const moverOf = (object: THREE.Object3D | null): Body['mover'] =>
      object ? this.bodies.get(object)?.mover : undefined;
    const homeFromWorld = uniform(UNMOVED).onObjectUpdate(
      ({ object }) => moverOf(object)?.homeFromWorld ?? UNMOVED,
    );
    const isStill = uniform(1).onObjectUpdate(({ object }) => Number(!moverOf(object)));
    const point = varying(homeFromWorld.mul(vec4(positionWorld, 1)).xyz);
    const facing = (
      (builder as Builder).isFlatShading() ? normalWorldGeometry : normalWorldGeometry.mul(faceDirection)
    ).toVar();
    const atHome = homeFromWorld.mul(vec4(facing, 0)).xyz.normalize().toVar();
    const isLeafy = lift > 0;
    const upward: Float = isLeafy ? atHome.y.add(lift).min(LEAFY_UPWARD) : atHome.y;
    const clearance = vec3(atHome.x, 0, atHome.z).mul(ramp(...WALLS, atHome.y).mul(WALL_CLEARANCE));
    const open = openAtPoint(inputs, point.add(clearance).toVar()).toVar();
    const plastered = atHome.dot(inputs.plaster).saturate().mul(open.x.mul(PLASTER_GAIN).saturate());
    const normal = facing.add(vec3(0, 2 * lift, 0)).normalize();
    const site = {
      point,
      normal,
      upward,
      isLeafy,
      plastered,
      load: inputs.depth.mul(open.x),
      takesTracks: float(isStill),
    };
    return { ...lookAt(inputs, site, false), sky: open.y };
  }
}
