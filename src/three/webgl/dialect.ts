// The shaders of the snow on WebGL are written once, in TSL. A dialect makes materials of them for one kind of renderer.
import type * as THREE from 'three/webgpu';
import type { SceneWatch } from '../scene/watch.ts';
import type { MaterialSwapper } from '../shading/coat-materials.ts';
import type { SnowInputs } from '../shading/inputs.ts';
import type { Float, Vec3Node, Vec4Node } from '../shading/nodes.ts';
import type { Overrides } from '../shading/twins.ts';

/** What a vertex stage is given. `position` and `traits` are the attributes of those names. */
export interface Vertex {
  position: Vec3Node;
  traits: Vec4Node;
  viewFromModel: THREE.Node<'mat4'>;
  projection: THREE.Node<'mat4'>;
  /** Of the viewport. */
  pixelsHigh: Float;
}

export interface Program {
  /** Returns a position in view space, and two varyings for the fragment stage. */
  vertex(vertex: Vertex): [Vec3Node, Vec4Node, Vec4Node];
  fragment(first: Vec4Node, second: Vec4Node): Vec4Node;
  /** True if its output is a colour, to be tone-mapped and encoded. False if it is data. */
  writesColor: boolean;
}

/** What a twin writes to a map, given a fragment's depth in the view and its pixel from the top left. It may discard. */
export type Measure = (depth: Float, pixel: THREE.Node<'vec2'>) => Float;

export interface Dialect {
  materialOf(program: Program): THREE.Material;
  /** Overrides for twins that write `measure` to a target of that height. */
  measuring(measure: Measure, pixelsHigh: number): Overrides;
  swapperFor(inputs: SnowInputs, watch: SceneWatch): MaterialSwapper;
  /** Whether it can make twins of a material. */
  understands(material: THREE.Material): boolean;
}
