import * as THREE from 'three/webgpu';

/** A target for the scene in linear light, and its way from there to wherever the host's renderer draws. */
export class Output {
  readonly target: THREE.RenderTarget;
  private readonly material = Object.assign(new THREE.NodeMaterial(), {
    depthTest: false,
    depthWrite: false,
  });
  private readonly quad = new THREE.QuadMesh(this.material);
  /** The tone mapping and the colour space that the quad was built for. */
  private builtFor = '';

  constructor(private readonly renderer: THREE.Renderer) {
    const { samples, stencil, reversedDepthBuffer } = renderer;
    // As the renderer's own target has it, so that both use the same pipelines.
    const depthType = reversedDepthBuffer ? THREE.FloatType : THREE.UnsignedIntType;
    const depthTexture = new THREE.DepthTexture(1, 1, stencil ? THREE.UnsignedInt248Type : depthType);
    if (stencil) depthTexture.format = THREE.DepthStencilFormat;
    this.target = new THREE.RenderTarget(1, 1, {
      type: THREE.HalfFloatType,
      samples,
      depthTexture,
      stencilBuffer: stencil,
    });
  }

  drawScene(scene: THREE.Scene, camera: THREE.Camera): void {
    const { renderer, target } = this;
    const [destination, { autoClear }] = [renderer.getRenderTarget(), renderer];
    const { width, height } = destination ?? renderer.getDrawingBufferSize(new THREE.Vector2());
    target.setSize(Math.max(width, 1), Math.max(height, 1));
    try {
      Object.assign(renderer, { autoClear: true }).setRenderTarget(target);
      renderer.render(scene, camera);
    } finally {
      Object.assign(renderer, { autoClear }).setRenderTarget(destination);
    }
  }

  /** It tone maps by itself, which spares the renderer a pass of its own. As there, a render target gets linear light. */
  show(): void {
    const { renderer, material } = this;
    const { toneMapping, outputColorSpace } = renderer;
    const linear = {
      toneMapping: THREE.NoToneMapping,
      outputColorSpace: THREE.ColorManagement.workingColorSpace,
    };
    const wanted = renderer.getRenderTarget() ? linear : { toneMapping, outputColorSpace };
    if (JSON.stringify(wanted) !== this.builtFor) {
      this.builtFor = JSON.stringify(wanted);
      material.fragmentNode = THREE.TSL.renderOutput(
        THREE.TSL.texture(this.target.texture),
        wanted.toneMapping,
        wanted.outputColorSpace,
      );
      material.needsUpdate = true;
    }
    try {
      this.quad.render(Object.assign(renderer, linear));
    } finally {
      Object.assign(renderer, { toneMapping, outputColorSpace });
    }
  }

  dispose(): void {
    for (const part of [this.target, this.material]) part.dispose();
  }
}
