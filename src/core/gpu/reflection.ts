// What the build (wgsl/plugin.ts) reports about WGSL source.

export interface Shader {
  label: string;
  code: string;
  /** The name of the resource at each binding of group 0. */
  bindings: string[];
  /** The constants that were written as `override`, and may be given other values. */
  switches: string[];
  /** Invocations along x in a workgroup; 0 for a render shader. */
  workgroupSize: number;
  /** See prune.ts. */
  pruned?(settled: string): { code: string; used: Set<string> };
}

export interface FieldLayout {
  offset: number;
  scalar: 'f32' | 'u32' | 'i32';
}

export interface StructLayout {
  name: string;
  size: number;
  fields: Record<string, FieldLayout>;
}
