import * as THREE from 'three/webgpu';
import { type RenderObject, withRenderObject } from '../renderers.ts';
import type { SceneWatch } from '../scene/watch.ts';
import { coatOn } from './coat.ts';
import type { SnowInputs } from './inputs.ts';
import type { Builder } from './nodes.ts';
import { eyeOfFragment, type Lighted, snowyOverrides } from './snowy.ts';
import { TwinMaker } from './twins.ts';
import { type Dresser, Wardrobe } from './wardrobe.ts';

/** The coat on a `WebGPURenderer`, with either of its backends. */
export class NodeDresser implements Dresser {
  private readonly wardrobe: Wardrobe;

  constructor(
    private readonly renderer: THREE.Renderer,
    private readonly inputs: SnowInputs,
    watch: SceneWatch,
  ) {
    this.wardrobe = new Wardrobe(watch, (isLeafy) => {
      const overrides = snowyOverrides(inputs, (builder) => this.lookOf(builder as Builder, isLeafy));
      return new TwinMaker(`snow coat ${inputs.focus.id} ${isLeafy}`, overrides);
    });
  }

  during(draw: () => void): void {
    const { wardrobe } = this;
    const dressing =
      (next: RenderObject): RenderObject =>
      (object, scene, camera, geometry, material, group, lights, clipping, pass) =>
        next(
          object,
          scene,
          camera,
          geometry,
          wardrobe.materialFor(object, material),
          group,
          lights,
          clipping,
          pass,
        );
    wardrobe.refresh();
    withRenderObject(this.renderer, dressing, draw);
  }

  dispose(): void {
    this.wardrobe.dispose();
  }

  private lookOf(builder: Builder, isLeafy: boolean): Lighted {
    const { uniform, vec4, float, positionWorld, normalWorldGeometry, faceDirection, varying } = THREE.TSL;
    const { inputs, wardrobe } = this;
    const homeFromWorld = uniform(new THREE.Matrix4()).onObjectUpdate(({ object }) =>
      wardrobe.homeFromWorldOf(object),
    );
    const isStill = uniform(1).onObjectUpdate(({ object }) => Number(!wardrobe.hasMoved(object)));
    const normal = (
      builder.isFlatShading() ? normalWorldGeometry : normalWorldGeometry.mul(faceDirection)
    ).toVar();
    const fragment = {
      point: varying(homeFromWorld.mul(vec4(positionWorld, 1)).xyz),
      normalAtHome: homeFromWorld.mul(vec4(normal, 0)).xyz,
      normal,
      eye: eyeOfFragment(inputs),
      isStill: float(isStill),
    };
    return coatOn(inputs, fragment, isLeafy);
  }
}
