import * as THREE from 'three/webgpu';
import type { HeightView } from '../../snow/lying/host.ts';
import { aimFromAbove } from '../cameras.ts';
import { gpuTextureOf } from '../internals.ts';
import type { RenderArguments } from '../renderers.ts';
import type { Body } from '../scene/body.ts';
import type { Part } from '../scene/selection.ts';
import type { Traits } from '../scene/traits.ts';
import { UNFILTERED_FLOATS } from '../shading/nodes.ts';
import { TwinMaker, Twins } from '../shading/twins.ts';
import type { Space } from '../space.ts';
import { HeightShader } from './height-shader.ts';
import { ListRenderer } from './list-renderer.ts';
import { Subsets } from './subsets.ts';

/** Has three.js draw the heights of a host's meshes, so that instances, skins and morphs are as it shows them. */
export class HeightCamera {
  /** It only culls the instances of a `BatchedMesh`: the shader places the vertices. */
  private readonly camera = new THREE.OrthographicCamera();
  private readonly listRenderer: ListRenderer;
  private readonly target: THREE.RenderTarget;
  private readonly shader: HeightShader;
  private readonly subsets = new Subsets();
  /** Blank twins for materials that do not change a mesh's outline, and true twins for those that do. */
  private readonly blank: Twins;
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
      ...UNFILTERED_FLOATS,
      format: THREE.RedFormat,
      depthTexture,
    });
    this.shader = new HeightShader(maps);
    this.listRenderer = new ListRenderer(renderer);
    const key = `snow heights ${this.listRenderer.id}`;
    const blank = new THREE.NodeMaterial();
    const simple = new TwinMaker(key, this.shader.overrides(false));
    const shaping = new TwinMaker(`${key} shaped`, this.shader.overrides(true));
    // three.js keeps a mesh alive as long as any material that has drawn it, so each source gets its own blank twin.
    this.blank = new Twins(() => simple.copying(blank));
    this.shaping = new Twins((source) => shaping.copying(source));
  }

  draw(parts: Part[], view: HeightView, space: Space): GPUTexture {
    const { renderer, target } = this;
    this.drawn++;
    this.shader.aim(view);
    this.shader.useSpace(space);
    aimFromAbove(this.camera, view, space);
    target.viewport.set(0, 0, ...view.texels);
    this.listRenderer.draw(target, this.camera, (marker) => {
      for (const part of parts) this.subsets.show(part, (mesh) => this.drawMesh(mesh, part.body, marker));
    });
    return gpuTextureOf(renderer, target.texture);
  }

  forget(body: Body): void {
    this.subsets.forget(body);
  }

  dispose(): void {
    const { target, shader, subsets, blank, shaping, listRenderer } = this;
    for (const part of [target, shader, subsets, blank, shaping, listRenderer]) part.dispose();
  }

  private drawMesh(
    mesh: THREE.Mesh,
    { traits, role }: Body,
    [_marker, scene, camera, _geometry, _material, _group, ...rest]: RenderArguments,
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
    return isShaping ? this.shaping.for(source, this.drawn) : this.blank.for(source, 0);
  }
}
