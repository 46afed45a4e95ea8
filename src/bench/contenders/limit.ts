import limitShader from 'wgsl:bench/limit';
import flakeLayout from 'wgsl-struct:flakes/state/Flake';
import { bytesHeldBy } from '../../core/gpu/gpu.ts';
import { Kernel } from '../../core/gpu/pipeline.ts';
import type { Contender } from './contender.ts';
import { TimedDevice } from './timed-device.ts';

/** The least that a step over every flake could cost: reading and writing each flake's bytes. */
export async function startLimit(): Promise<Contender> {
  const device = await TimedDevice.open();
  const { gpu } = device;
  const kernel = await Kernel.compile(gpu, limitShader);
  let flakes = gpu.buffer('limit', flakeLayout.size);
  return {
    async setCount(count) {
      gpu.release(flakes);
      flakes = gpu.buffer('limit', count * flakeLayout.size);
    },
    run: (frames) =>
      device.run(frames, (frame) =>
        frame.compute('flakes', (pass) => kernel.run(pass, { flakes }, flakes.size / flakeLayout.size)),
      ),
    gpuBytes: () => bytesHeldBy(gpu),
    destroy: () => gpu.device.destroy(),
  };
}
