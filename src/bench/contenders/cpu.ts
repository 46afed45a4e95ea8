// The way it is done without compute: a loop in JavaScript, and an upload every frame.
import drawShader from 'wgsl:bench/uploaded';
import { View } from '../../core/camera/view.ts';
import { onto } from '../../core/gpu/frame.ts';
import { PREMULTIPLIED_OVER, RenderPipeline, viewOf } from '../../core/gpu/pipeline.ts';
import { quadIndices } from '../../core/gpu/quads.ts';
import { readImage } from '../../core/gpu/readback.ts';
import { CAMERA, type Job, STEP_SECONDS, VOLUME } from '../workloads.ts';
import type { Contender } from './contender.ts';
import {
  FLUTTER_RATE,
  FLUTTER_SPEED,
  type FlakeArrays,
  GRAVITY,
  MEAN_WIND,
  phasesAt,
  scatter,
  WAVES,
} from './model.ts';
import { TimedDevice } from './timed-device.ts';

/**
 * A cheap stand-in for a sine: two parabolic arcs a turn, from -1 to 1. It is 16 times `arcs` in
 * wgsl/lib/math.wgsl.
 */
function wave(turns: number): number {
  const phase = turns - Math.floor(turns) - 0.5;
  return phase * (8 - 16 * Math.abs(phase));
}

/** One time step of every flake. `stepNode` in three-nodes.ts is the same on the GPU. */
function advance({ places, motions }: FlakeArrays, step: number): void {
  const phases = phasesAt(step);
  const steadyVelocity = new Float64Array(3);
  for (let at = 0; at < places.length; at += 4) {
    const x = places[at] as number;
    const y = places[at + 1] as number;
    const z = places[at + 2] as number;
    const fallSpeed = motions[at + 3] as number;
    // The second term gives each flake a phase of its own.
    const turns = FLUTTER_RATE * step * STEP_SECONDS + 0.155 * at;
    let windX = MEAN_WIND[0] + FLUTTER_SPEED * wave(turns);
    let windY = -fallSpeed;
    let windZ = MEAN_WIND[2] + FLUTTER_SPEED * wave(turns + 0.25);
    let index = 0;
    for (const { wavenumber, amplitude } of WAVES) {
      const swing = wave(
        wavenumber[0] * x + wavenumber[1] * y + wavenumber[2] * z + (phases[index++] as number),
      );
      windX += amplitude[0] * swing;
      windY += amplitude[1] * swing;
      windZ += amplitude[2] * swing;
    }
    steadyVelocity[0] = windX;
    steadyVelocity[1] = windY;
    steadyVelocity[2] = windZ;

    // With linear drag, the velocity relaxes exponentially to the steady one, with the time constant `lag`.
    const lag = fallSpeed / GRAVITY;
    const share = 1 - Math.exp(-STEP_SECONDS / lag);
    for (let axis = 0; axis < 3; axis++) {
      const [steady, side] = [steadyVelocity[axis] as number, VOLUME.size[axis] as number];
      const lost = ((motions[at + axis] as number) - steady) * share;
      const moved = (places[at + axis] as number) + steady * STEP_SECONDS + lost * lag;
      motions[at + axis] = (motions[at + axis] as number) - lost;
      // Wraps around the volume.
      places[at + axis] = moved - side * Math.floor(moved / side + 0.5);
    }
  }
}

export async function startCpu(job: Job): Promise<Contender> {
  const device = await TimedDevice.open();
  const { gpu } = device;
  const format = 'rgba8unorm-srgb';
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const target = gpu.texture('cpu.target', { size: [...job.size], format, usage });
  const pipeline = await RenderPipeline.compile(gpu, drawShader, {
    targets: [{ format, blend: PREMULTIPLIED_OVER }],
  });
  const view = new View(gpu);
  view.update(CAMERA, CAMERA.fov, job.size);
  const center = gpu.bufferOf('cpu.center', Float32Array.of(...VOLUME.center, 0), GPUBufferUsage.UNIFORM);
  let current: { state: FlakeArrays; places: GPUBuffer; indices: GPUBuffer } | undefined;
  let step = 0;

  return {
    async setCount(count) {
      gpu.release(current?.places, current?.indices);
      const state = scatter(count, job);
      const indices = gpu.bufferOf('cpu.indices', quadIndices(count), GPUBufferUsage.INDEX);
      current = { state, indices, places: gpu.bufferOf('cpu.places', state.places) };
    },
    async run(frames) {
      if (!current) return undefined;
      const { state, places, indices } = current;
      // No GPU timestamps are returned. They would leave out the JavaScript loop, which this series exists to measure.
      await device.run(frames, (frame) => {
        advance(state, step++);
        gpu.device.queue.writeBuffer(places, 0, state.places);
        frame.render('picture', onto(viewOf(target)), (pass) => {
          pipeline.use(pass, { ...view.bindings, places, center });
          pass.setIndexBuffer(indices, 'uint32');
          pass.drawIndexed(indices.size / Uint32Array.BYTES_PER_ELEMENT);
        });
      });
      return undefined;
    },
    picture: () => readImage(gpu, target),
    destroy: () => gpu.device.destroy(),
  };
}
