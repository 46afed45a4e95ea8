/** `wgsl:flakes/advance` is wgsl/flakes/advance.wgsl, linked with all that it imports. */
declare module 'wgsl:*' {
  const shader: import('../src/core/gpu/reflection.ts').Shader;
  export default shader;
}

/** `wgsl-struct:flakes/state/Flake` is the memory layout of `Flake` in wgsl/flakes/state.wgsl. */
declare module 'wgsl-struct:*' {
  const layout: import('../src/core/gpu/reflection.ts').StructLayout;
  export default layout;
}
