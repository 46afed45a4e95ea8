import * as THREE from 'three/webgpu';
import { type RenderObject, withRenderObject } from '../renderers.ts';
import type { SceneWatch } from '../scene/watch.ts';
import { coatOn } from './coat.ts';
import { CoatMaterials, type MaterialSwapper } from './coat-materials.ts';
import type { SnowInputs } from './inputs.ts';
import type { Builder } from './nodes.ts';
import { eyeOfFragment, type LookWithSky, snowyOverrides } from './snowy.ts';
import { TwinMaker } from './twins.ts';

/** The coat on a `WebGPURenderer`, with either of its backends. */
export class NodeSwapper implements MaterialSwapper {
  private readonly coatMaterials: CoatMaterials;

  constructor(
    private readonly renderer: THREE.Renderer,
    private readonly inputs: SnowInputs,
    watch: SceneWatch,
  ) {
    this.coatMaterials = new CoatMaterials(watch, (isLeafy) => {
      const overrides = snowyOverrides(inputs, (builder) => this.lookOf(builder as Builder, isLeafy));
      return new TwinMaker(`snow coat ${inputs.focus.id} ${isLeafy}`, overrides);
    });
  }

  during(draw: () => void): void {
    const { coatMaterials } = this;
    const swapping =
      (next: RenderObject): RenderObject =>
      (object, scene, camera, geometry, material, group, lights, clipping, pass) =>
        next(
          object,
          scene,
          camera,
          geometry,
          coatMaterials.materialFor(object, material),
          group,
          lights,
          clipping,
          pass,
        );
    coatMaterials.refresh();
    withRenderObject(this.renderer, swapping, draw);
  }

  dispose(): void {
    this.coatMaterials.dispose();
  }

  private lookOf(builder: Builder, isLeafy: boolean): LookWithSky {
    const { uniform, vec4, float, positionWorld, normalWorldGeometry, faceDirection, varying } = THREE.TSL;
    const { inputs, coatMaterials } = this;
    const homeFromWorld = uniform(new THREE.Matrix4()).onObjectUpdate(({ object }) =>
      coatMaterials.homeFromWorldOf(object),
    );
    const isStill = uniform(1).onObjectUpdate(({ object }) => Number(!coatMaterials.hasMoved(object)));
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
