/**
 * `wgsl:flakes/sort` is wgsl/flakes/sort.wgsl, linked with all that it imports.
 * `wgsl:flakes/sort+globe/medium` is the same, with wgsl/globe/medium.wgsl in place of flakes/medium.wgsl.
 */
declare module 'wgsl:*' {
  const shader: import('../src/core/gpu/reflection.ts').Shader;
  export default shader;
}

/** `wgsl-struct:flakes/state/Flake` is the memory layout of `Flake` in wgsl/flakes/state.wgsl. */
declare module 'wgsl-struct:*' {
  const layout: import('../src/core/gpu/reflection.ts').StructLayout;
  export default layout;
}

/** `wgsl-const:world/floor/FLOOR_SIDE` is the value of that constant in wgsl/world/floor.wgsl, which must be one number. */
declare module 'wgsl-const:*' {
  const value: number;
  export default value;
}
