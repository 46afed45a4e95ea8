// Helpers for both families of three.js renderer: the classic `WebGLRenderer`, and the node-based `WebGPURenderer`.
import type { WebGLRenderer } from 'three';
import * as THREE from 'three/webgpu';

export type AnyRenderer = THREE.Renderer | WebGLRenderer;

export const isClassic = (renderer: AnyRenderer): renderer is WebGLRenderer => 'isWebGLRenderer' in renderer;

/** Resets the renderer's state, and returns a function that restores it. */
function resetNodeRenderer(renderer: THREE.Renderer): () => void {
  const state = THREE.RendererUtils.resetRendererState(renderer, {} as THREE.RendererUtils.RendererState);
  return () => THREE.RendererUtils.restoreRendererState(renderer, state);
}

function resetClassicRenderer(renderer: WebGLRenderer): () => void {
  const { clippingPlanes, xr } = renderer;
  const { enabled } = xr;
  const target = [
    renderer.getRenderTarget(),
    renderer.getActiveCubeFace(),
    renderer.getActiveMipmapLevel(),
  ] as const;
  const clear = [renderer.getClearColor(new THREE.Color()), renderer.getClearAlpha()] as const;
  renderer.clippingPlanes = [];
  renderer.setClearColor(0x000000, 1);
  xr.enabled = false;
  return () => {
    renderer.clippingPlanes = clippingPlanes;
    xr.enabled = enabled;
    renderer.setRenderTarget(...target);
    renderer.setClearColor(...clear);
  };
}

/** Renders as if the host had set nothing on its renderer. */
export function withCleanRenderer(
  renderer: AnyRenderer,
  target: THREE.RenderTarget,
  render: () => void,
): void {
  const { autoClear, autoClearColor, autoClearDepth } = renderer;
  const restore = isClassic(renderer) ? resetClassicRenderer(renderer) : resetNodeRenderer(renderer);
  try {
    Object.assign(renderer, { autoClear: true, autoClearColor: true, autoClearDepth: true });
    (renderer as THREE.Renderer).setRenderTarget(target);
    render();
  } finally {
    restore();
    Object.assign(renderer, { autoClear, autoClearColor, autoClearDepth });
  }
}

/** The size in pixels of the current render target, or else of the canvas. */
export function targetSizeOf(renderer: AnyRenderer): { width: number; height: number } {
  return renderer.getRenderTarget() ?? renderer.getDrawingBufferSize(new THREE.Vector2());
}

/** Puts an object into a scene while `draw` runs. It bypasses `add` and `remove`, so the scene fires no events. */
export function withTemporaryChild(scene: THREE.Scene, child: THREE.Object3D, draw: () => void): void {
  scene.children.push(child);
  try {
    draw();
  } finally {
    scene.children.splice(scene.children.lastIndexOf(child), 1);
  }
}

export type RenderArguments = Parameters<THREE.Renderer['renderObject']>;
export type RenderObject = (...draw: RenderArguments) => void;

/** Wraps the renderer's function for drawing one object while `draw` runs. `next` is the one that it had. */
export function withRenderObject(
  renderer: THREE.Renderer,
  wrap: (next: RenderObject) => RenderObject,
  draw: () => void,
): void {
  const hostFunction = renderer.getRenderObjectFunction();
  const next = (hostFunction ?? renderer.renderObject) as RenderObject;
  renderer.setRenderObjectFunction(wrap(next.bind(renderer)));
  try {
    draw();
  } finally {
    renderer.setRenderObjectFunction(hostFunction);
  }
}

/** Wraps a method on one object, and not on its class. Returns a function that undoes that. */
export function replaceMethod<Owner extends object, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  wrap: (original: Owner[Name]) => Owner[Name],
): () => void {
  const own = Object.getOwnPropertyDescriptor(owner, name);
  owner[name] = wrap((owner[name] as () => unknown).bind(owner) as Owner[Name]);
  return () => {
    if (own) Object.defineProperty(owner, name, own);
    else Reflect.deleteProperty(owner, name);
  };
}
