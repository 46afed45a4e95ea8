// Finds the temporal anti-aliasing that a pass feeds. That would average small flakes away, so they are drawn after it.
import type * as THREE from 'three/webgpu';
import { replaceMethod } from './renderers.ts';

/** What is used of the addon `TRAANode`. */
interface TraaNode extends THREE.Node {
  isTRAANode: true;
  _originalProjectionMatrix: THREE.Matrix4;
  getTextureNode(): THREE.TextureNode;
}

export interface Smoothing {
  /** The camera's projection without its jitter. */
  steadyProjection: THREE.Matrix4;
  /** Has `draw` called once the smoothed picture is ready, and has been copied for the next frame to blend with. */
  afterwards(draw: (smoothed: THREE.Texture) => void): void;
}

const isTraa = (node: THREE.Node): node is TraaNode => 'isTRAANode' in node;

function smoothingBy(traa: TraaNode): Smoothing {
  return {
    steadyProjection: traa._originalProjectionMatrix,
    afterwards(draw) {
      const undo = replaceMethod(traa, 'updateBefore', (smooth) => (frame) => {
        undo();
        const result = smooth(frame);
        draw(traa.getTextureNode().value);
        return result;
      });
    },
  };
}

/** Has each drawing of a pass go through `wrap`. Returns a function that undoes that. */
export function aroundPass(
  scenePass: THREE.PassNode,
  wrap: (draw: () => void, smoothing: Smoothing | undefined) => void,
): () => void {
  /** For each material that the pass is built into: all nodes of that, once its build is over. */
  const graphs = new WeakMap<THREE.Material, Iterable<THREE.Node>>();
  const undoSetup = replaceMethod(scenePass, 'setup', (setup) => (builder) => {
    graphs.set(builder.material, Reflect.get(builder, 'nodes'));
    return setup(builder);
  });
  const undoUpdate = replaceMethod(scenePass, 'updateBefore', (update) => (frame) => {
    const traa = [...((frame.material && graphs.get(frame.material)) ?? [])].find(isTraa);
    wrap(() => update(frame), traa && smoothingBy(traa));
    return undefined;
  });
  return () => {
    undoSetup();
    undoUpdate();
  };
}
