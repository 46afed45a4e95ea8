import * as THREE from 'three/webgpu';

/** Renders as if the host had set nothing on its renderer. */
export function withCleanRenderer(
  renderer: THREE.Renderer,
  target: THREE.RenderTarget,
  render: () => void,
): void {
  const { autoClearColor, autoClearDepth } = renderer;
  const state = THREE.RendererUtils.resetRendererState(renderer, {} as THREE.RendererUtils.RendererState);
  try {
    Object.assign(renderer, { autoClearColor: true, autoClearDepth: true }).setRenderTarget(target);
    render();
  } finally {
    THREE.RendererUtils.restoreRendererState(renderer, state);
    Object.assign(renderer, { autoClearColor, autoClearDepth });
  }
}
