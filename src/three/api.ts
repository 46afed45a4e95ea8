import type { Camera, PassNode, TextureNode } from 'three/webgpu';
import type { Source } from '../core/files/source.ts';
import type { Burst } from '../core/options/emitter.ts';
import type { FlakeReading, GroundReading } from '../core/readings.ts';
import type { Press } from '../core/terrain.ts';
import type { ThreeSnowOptions, ThreeSnowSettings } from './options.ts';

/** Winter in a three.js scene. Places are in the scene's own units and axes; depths, sizes and speeds are in metres. */
export interface ThreeSnow {
  /** On WebGL the snow is a lighter one, and `press`, `emit`, `load` and the readers are refused. */
  readonly backend: 'webgpu' | 'webgl';
  /** Every option, resolved. A copy: change it with `set`. */
  readonly options: ThreeSnowSettings;
  /**
   * In place of `renderer.render(scene, camera)`: one step, by the clock if no `dt` is given, and the scene drawn with its snow.
   * `render(0, other)` adds a second view of the same instant.
   */
  render(dt?: number, camera?: Camera): void;
  /** For a `RenderPipeline` of your own: makes a pass of the scene step and draw the snow, and returns its colour. */
  node(scenePass: PassNode): TextureNode;
  /** Deep-merges options and applies them live: all of them, or none if one is refused. */
  set(patch: ThreeSnowOptions): Promise<void>;
  /** Loads the picture for emitters whose `sprite` is `'loaded'`. `null` takes it away. */
  load(slot: 'sprite', source: Source | null): Promise<void>;
  /** Carves a trace in the snow, on every surface along its way. */
  press(press: Press): void;
  /** Fires a burst from `emitters[index]`, or the emitter of that id, at the next step: by default its own `burst`, at its own place. */
  emit(index: number | string, burst?: Burst): void;
  /** As of the latest frame. */
  readFlakes(): Promise<FlakeReading>;
  /** Measures a surface and its snow: the topmost at [x, z], or the first at or below [x, y, z]. With none, `terrain` is `NaN`. */
  readGround(
    points: readonly (readonly [number, number] | readonly [number, number, number])[],
  ): Promise<GroundReading>;
  /** Frees everything, and leaves the scene and the renderer as they were. Safe to call twice. */
  destroy(): void;
}
