/** A pass that begins with its first dispatch. Metal stamps an empty one with zero, which would void a frame's times. */
export interface ComputePass {
  open(): GPUComputePassEncoder;
}

export function recordCompute(begin: () => GPUComputePassEncoder, record: (pass: ComputePass) => void): void {
  let begun: GPUComputePassEncoder | undefined;
  record({ open: () => (begun ??= begin()) });
  begun?.end();
}
