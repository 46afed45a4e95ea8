import { isSoftware } from './device.ts';
import type { Gpu } from './gpu.ts';

/** How work is cut up. Any numbers give the same simulation, and the same light in the picture. */
interface Tuning {
  /** 1, or a multiple of 8. */
  flakesPerInvocation: number;
  particlesPerInvocation: number;
  /** Rows of 128 marks, for the kernels that list them. */
  rowsPerInvocation: number;
  /** The most invocations of a kernel that runs over a list whose length only the GPU knows. */
  mostInvocationsOverList: number;
  /** The reach in pixels past which an unlit flake is a billboard. A splat takes an atomic for each pixel, in a row. */
  unlitHandOver: number;
  /** See `keepGreater` in wgsl/flakes/splat.wgsl. */
  sparesMaxima: boolean;
}

/** A GPU hides memory's latency only when it is full. Software pays for each invocation, and for each uniform read. */
const TUNINGS: Record<'hardware' | 'software', Tuning> = {
  hardware: {
    flakesPerInvocation: 1,
    particlesPerInvocation: 1,
    rowsPerInvocation: 1,
    mostInvocationsOverList: Infinity,
    unlitHandOver: 2.5,
    sparesMaxima: false,
  },
  software: {
    flakesPerInvocation: 64,
    particlesPerInvocation: 16,
    rowsPerInvocation: 80,
    mostInvocationsOverList: 1024,
    unlitHandOver: 12,
    sparesMaxima: true,
  },
};

export const tuningOf = ({ device }: Gpu): Tuning => TUNINGS[isSoftware(device) ? 'software' : 'hardware'];
