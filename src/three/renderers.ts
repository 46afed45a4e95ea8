// The two families of three.js's renderers.
import type { WebGLRenderer } from 'three';
import * as THREE from 'three/webgpu';

export type AnyRenderer = THREE.Renderer | WebGLRenderer;

export const isClassic = (renderer: AnyRenderer): renderer is WebGLRenderer => 'isWebGLRenderer' in renderer;

/** Returns what undoes it. */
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

/** In pixels, of what the next render draws into. */
export function targetSizeOf(renderer: AnyRenderer): { width: number; height: number } {
  return renderer.getRenderTarget() ?? renderer.getDrawingBufferSize(new THREE.Vector2());
}

/** An object is in a scene while `draw` runs, and the scene hears nothing of it. */
export function withGuest(scene: THREE.Scene, guest: THREE.Object3D, draw: () => void): void {
  scene.children.push(guest);
  try {
    draw();
  } finally {
    scene.children.splice(scene.children.lastIndexOf(guest), 1);
  }
}

export type RenderArguments = Parameters<THREE.Renderer['renderObject']>;
export type RenderObject = (...draw: RenderArguments) => void;

/** While `draw` runs, each object goes to the function that `wrap` makes from the one that would have drawn it. */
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

/** Gives an object a method of its own in place of the one that it has. Returns what undoes that. */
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
