import { openDevice } from '../../core/gpu/device.ts';
import { Frame } from '../../core/gpu/frame.ts';
import { Gpu } from '../../core/gpu/gpu.ts';
import { type GpuTimes, PassTimer } from '../../core/gpu/timer.ts';
import { STEP_SECONDS } from '../workloads.ts';
import { runBatch } from './contender.ts';

/** A device of its own for a reference contender, with its frames timed as the package's are. */
export class TimedDevice {
  private readonly timer: PassTimer | undefined;

  private constructor(readonly gpu: Gpu) {
    this.timer = PassTimer.on(gpu.device);
  }

  static async open(): Promise<TimedDevice> {
    return new TimedDevice(new Gpu((await openDevice()).device));
  }

  async run(frames: number, encode: (frame: Frame) => void): Promise<GpuTimes | undefined> {
    const { gpu, timer } = this;
    const submit = (): unknown => {
      gpu.submit((encoder) => {
        encode(new Frame(encoder, STEP_SECONDS, 0, undefined, timer));
        timer?.resolve(encoder);
      });
      return timer?.collect();
    };
    await runBatch({}, frames, submit, gpu.device);
    return timer?.latest;
  }
}
