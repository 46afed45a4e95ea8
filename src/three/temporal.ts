// Finds the temporal anti-aliasing that a pass feeds. That would average small flakes away, so they are drawn after it.
import type * as THREE from 'three/webgpu';
import { replaceMethod } from './renderers.ts';

/** What is used of the addon `TRAANode`. */
interface TraaNode extends THREE.Node {
  isTRAANode: true;
  _originalProjectionMatrix: THREE.Matrix4;
  getTextureNode(): THREE.TextureNode;
}

export interface TemporalAa {
  /** The camera's projection without its jitter. */
  steadyProjection: THREE.Matrix4;
  /** Calls `draw` once the anti-aliased picture is ready, and has been copied to the history for the next frame. */
  afterwards(draw: (smoothed: THREE.Texture) => void): void;
}

const isTraa = (node: THREE.Node): node is TraaNode => 'isTRAANode' in node;

/** Follows the TRAA nodes that a renderer updates. */
class TraaWatch {
  /** The one whose update is under way. */
  running: TraaNode | undefined;
  readonly stop: () => void;
  private waiting: { traa: TraaNode; draw(smoothed: THREE.Texture): void } | undefined;

  constructor(frame: THREE.NodeFrame) {
    this.stop = replaceMethod(frame, 'updateBeforeNode', (update) => (node) => {
      if (isTraa(node)) this.follow(node, () => update(node));
      else update(node);
    });
  }

  temporalAaOf(traa: TraaNode): TemporalAa {
    return {
      steadyProjection: traa._originalProjectionMatrix,
      afterwards: (draw) => {
        this.waiting = { traa, draw };
      },
    };
  }

  private follow(traa: TraaNode, update: () => void): void {
    this.running = traa;
    try {
      update();
    } finally {
      this.running = undefined;
    }
    const { waiting } = this;
    if (waiting?.traa !== traa) return;
    this.waiting = undefined;
    waiting.draw(traa.getTextureNode().value);
  }
}

/** Routes each render of a pass through `wrap`. Returns a function that undoes that. */
export function aroundPass(
  scenePass: THREE.PassNode,
  wrap: (draw: () => void, temporalAa: TemporalAa | undefined) => void,
): () => void {
  /** For each material that samples the pass: all its nodes. The set is complete once the material is built. */
  const graphs = new WeakMap<THREE.Material, Iterable<THREE.Node>>();
  let watch: TraaWatch | undefined;
  const undoSetup = replaceMethod(scenePass, 'setup', (setup) => (builder) => {
    graphs.set(builder.material, Reflect.get(builder, 'nodes'));
    return setup(builder);
  });
  const undoUpdate = replaceMethod(scenePass, 'updateBefore', (update) => (frame) => {
    watch ??= new TraaWatch(frame);
    const graph = (frame.material && graphs.get(frame.material)) ?? [];
    // Up to r186 the pass is drawn during TRAA's update. From r187 it is drawn before, for the material that has both.
    const traa = watch.running ?? [...graph].find(isTraa);
    wrap(() => update(frame), traa && watch.temporalAaOf(traa));
    return undefined;
  });
  return () => {
    undoSetup();
    undoUpdate();
    watch?.stop();
  };
}
