import * as THREE from 'three/webgpu';
import type { HeightView } from '../../snow/lying/host.ts';
import { aimFromAbove } from '../cameras.ts';
import { gpuTextureOf } from '../internals.ts';
import type { RenderArguments } from '../renderers.ts';
import type { Body } from '../scene/body.ts';
import type { Part } from '../scene/selection.ts';
import type { Traits } from '../scene/traits.ts';
import { EXACT } from '../shading/nodes.ts';
import { TwinMaker, Twins } from '../shading/twins.ts';

import type { Space } from '../space.ts';
import { HeightShader } from './height-shader.ts';
import { Picker } from './picker.ts';
import { Subsets } from './subsets.ts';

/** Has three.js draw the heights of a host's meshes, so that instances, skins and morphs are as it shows them. */
export class HeightCamera {
  /** It only culls the instances of a `BatchedMesh`: the shader places the vertices. */
  private readonly camera = new THREE.OrthographicCamera();
  private readonly picker: Picker;
  private readonly target: THREE.RenderTarget;
  private readonly shader: HeightShader;
  private readonly subsets = new Subsets();
  /** For materials that leave their meshes' outlines as they are, and for the others. */
  private readonly plain: Twins;
  private readonly shaping: Twins;

  /** How many maps it has drawn. */
  private drawn = 0;

  /** `maps` is the texture of `HeightMaps`. */
  constructor(
    private readonly renderer: THREE.Renderer,
    maps: GPUTexture,
  ) {
    const depthTexture = new THREE.DepthTexture(maps.width, maps.height, THREE.FloatType);
    this.target = new THREE.RenderTarget(maps.width, maps.height, {
      ...EXACT,
      format: THREE.RedFormat,
      depthTexture,
    });
    this.shader = new HeightShader(maps);
    this.picker = new Picker(renderer);
    const key = `snow heights ${this.picker.id}`;
    const blank = new THREE.NodeMaterial();
    const plain = new TwinMaker(key, this.shader.overrides(false));
    const shaping = new TwinMaker(`${key} shaped`, this.shader.overrides(true));
    // three.js holds a mesh for as long as any material that has drawn it, so even the plain ones are not shared.
    this.plain = new Twins(() => plain.copying(blank));
    this.shaping = new Twins((source) => shaping.copying(source));
  }

  draw(parts: Part[], view: HeightView, space: Space): GPUTexture {
    const { renderer, target } = this;
    this.drawn++;
    this.shader.aim(view);
    this.shader.useSpace(space);
    aimFromAbove(this.camera, view, space);
    target.viewport.set(0, 0, ...view.texels);
    this.picker.draw(target, this.camera, (cue) => {
      for (const part of parts) this.subsets.show(part, (mesh) => this.drawMesh(mesh, part.body, cue));
    });
    return gpuTextureOf(renderer, target.texture);
  }

  forget(body: Body): void {
    this.subsets.forget(body);
  }

  dispose(): void {
    const { target, shader, subsets, plain, shaping, picker } = this;
    for (const part of [target, shader, subsets, plain, shaping, picker]) part.dispose();
  }

  private drawMesh(
    mesh: THREE.Mesh,
    { traits, role }: Body,
    [, scene, camera, , , , ...rest]: RenderArguments,
  ): void {
    const { geometry, material } = mesh;
    const groups = Array.isArray(material) ? geometry.groups : [null];
    for (const group of groups) {
      const index = group?.materialIndex ?? 0;
      const source = Array.isArray(material) ? material[index] : material;
      const own = traits[index];
      if (!source || !own?.holdsSnow) continue;
      const isBare = role === 'clear';
      const kind = {
        isBare,
        isFoliage: own.isFoliage && !isBare,
        isOneSided: source.side === THREE.FrontSide,
      };
      if (!this.shader.prepare(kind)) continue;
      this.renderer.renderObject(
        mesh,
        scene,
        camera,
        geometry,
        this.materialFor(source, own),
        group,
        ...rest,
      );
    }
  }

  private materialFor(
    source: THREE.Material,
    { isCutOut, isMovedByNodes, displacement }: Traits,
  ): THREE.Material {
    const isShaping = isCutOut || isMovedByNodes || displacement > 0;
    return isShaping ? this.shaping.for(source, this.drawn) : this.plain.for(source, 0);
  }
}
