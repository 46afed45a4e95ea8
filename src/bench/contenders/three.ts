// three.js doing the job with compute. It draws straight into an sRGB target, as the package does: its usual
// route to a canvas adds a half-float target and a second pass.
import * as tsl from 'three/tsl';
import * as THREE from 'three/webgpu';
import { openDevice } from '../../core/gpu/device.ts';
import { quadIndices } from '../../core/gpu/quads.ts';
import type { Job } from '../workloads.ts';
import type { Contender } from './contender.ts';
import { scatter } from './model.ts';
import { Clock, discMaterial, stepNode } from './three-nodes.ts';

/** One instance a flake; or one draw whose vertices are pulled from storage, four or three a flake. */
export type Style = 'instanced' | 'quads' | 'triangles';

function meshFor(style: Style, places: THREE.StorageBufferNode<'vec4'>, count: number, job: Job): THREE.Mesh {
  if (style === 'instanced') {
    const material = discMaterial(places.toAttribute(), tsl.positionGeometry.xy, job.size);
    return Object.assign(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material), { count });
  }
  const geometry = new THREE.BufferGeometry();
  const vertex = tsl.vertexIndex;
  if (style === 'quads') {
    geometry.setIndex(new THREE.BufferAttribute(quadIndices(count), 1));
    const corner = tsl
      .vec2(tsl.float(vertex.bitAnd(1)), tsl.float(vertex.shiftRight(1).bitAnd(1)))
      .mul(2)
      .sub(1);
    return new THREE.Mesh(geometry, discMaterial(places.element(vertex.shiftRight(2)), corner, job.size));
  }
  geometry.setDrawRange(0, 3 * count);
  const flake = vertex.div(3);
  const side = tsl.float(vertex.sub(flake.mul(3))).sub(1);
  const corner = tsl.vec2(side.mul(-Math.sqrt(3)), tsl.float(2).sub(side.abs().mul(3)));
  return new THREE.Mesh(geometry, discMaterial(places.element(flake), corner, job.size));
}

export async function startThree(job: Job, style: Style): Promise<Contender> {
  const { device } = await openDevice();
  const [width, height] = job.size;
  const renderer = new THREE.WebGPURenderer({ device, canvas: new OffscreenCanvas(1, 1), alpha: false });
  await renderer.init();
  const target = new THREE.RenderTarget(width, height, {
    colorSpace: THREE.SRGBColorSpace,
    depthBuffer: false,
  });
  renderer.setRenderTarget(target);
  const camera = new THREE.PerspectiveCamera();
  const clock = new Clock();
  let current: { mesh: THREE.Mesh; step: THREE.ComputeNode; dispose(): void } | undefined;

  return {
    async setCount(count) {
      current?.dispose();
      const state = scatter(count, job);
      const [places, motions] = [
        tsl.instancedArray(state.places, 'vec4'),
        tsl.instancedArray(state.motions, 'vec4'),
      ];
      const mesh = meshFor(style, places, count, job);
      mesh.frustumCulled = false;
      const step = stepNode(places, motions, clock, count);
      const parts = [mesh.geometry, mesh.material as THREE.Material, step, places.value, motions.value];
      current = {
        mesh,
        step,
        dispose() {
          for (const part of parts) part.dispose();
        },
      };
    },
    async run(frames) {
      for (let frame = 0; current && frame < frames; frame++) {
        clock.tick();
        renderer.compute(current.step);
        renderer.render(current.mesh, camera);
      }
      await device.queue.onSubmittedWorkDone();
      return undefined;
    },
    async picture() {
      const pixels = await renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height);
      // Rows come padded, but for the last.
      const stride = height > 1 ? (pixels.length - 4 * width) / (height - 1) : 0;
      const image = new ImageData(width, height);
      for (let row = 0; row < height; row++)
        image.data.set(pixels.subarray(row * stride, row * stride + 4 * width), 4 * row * width);
      return image;
    },
    destroy() {
      current?.dispose();
      renderer.dispose();
      device.destroy();
    },
  };
}
