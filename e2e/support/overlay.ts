// What tests of the overlay use inside the page, as `window.overlay`. They hand out its frames themselves.
import { defineSnowFall, snowOnPage } from '../../src/page/index.ts';

const realFrame = requestAnimationFrame.bind(window);
const waiting = new Map();
const queues = new Set();
const flakeBuffers = [];
let [requests, now] = [0, 0];

window.requestAnimationFrame = (callback) => waiting.set(++requests, callback) && requests;
window.cancelAnimationFrame = (request) => waiting.delete(request);

const { createBuffer } = GPUDevice.prototype;
GPUDevice.prototype.createBuffer = function (descriptor) {
  const buffer = createBuffer.call(this, descriptor);
  if (descriptor.label === 'GpuRenderer.flakes') flakeBuffers.push({ device: this, buffer });
  return buffer;
};
const { submit } = GPUQueue.prototype;
GPUQueue.prototype.submit = function (commands) {
  overlay.submits++;
  queues.add(this);
  submit.call(this, commands);
};

function tick(seconds) {
  now += 1000 * seconds;
  const callbacks = [...waiting.values()];
  waiting.clear();
  for (const callback of callbacks) callback(now);
}

async function finished() {
  await Promise.all([...queues].map((queue) => queue.onSubmittedWorkDone()));
  queues.clear();
  await new Promise((resolve) => setTimeout(resolve));
}

function pixelsOf(canvas) {
  const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
  pen.drawImage(canvas, 0, 0);
  return pen.getImageData(0, 0, canvas.width, canvas.height);
}

const overlay = {
  snowOnPage,
  defineSnowFall,
  submits: 0,
  waiting,
  devices: () => flakeBuffers.map(({ device }) => device),
  /** Lets observers of the layout report. */
  async settle() {
    for (let frame = 0; frame < 3; frame++) await new Promise(realFrame);
  },
  async start(options) {
    const snow = snowOnPage({ seed: 1, ...options });
    await snow.ready;
    await overlay.settle();
    await overlay.run(0, 1);
    return snow;
  },
  async run(seconds, frames) {
    for (let frame = 0; frame < frames; frame++) {
      tick(seconds / frames);
      await finished();
    }
  },
  /** Draws a frame, and reads a canvas before it is presented. */
  async picture(canvas = document.querySelector('canvas')) {
    tick(0);
    const image = pixelsOf(canvas);
    await finished();
    return image;
  },
  /** The sum of an image's alpha, in pixels. */
  ink: ({ data }) => data.reduce((sum, value, at) => sum + (at % 4 === 3 ? value / 255 : 0), 0),
  /** The [x, y] of the newest overlay's first flakes. */
  async flakes(count) {
    const { device, buffer } = flakeBuffers.at(-1);
    const copy = device.createBuffer({
      size: buffer.size,
      usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
    });
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(buffer, 0, copy, 0, buffer.size);
    submit.call(device.queue, [encoder.finish()]);
    await copy.mapAsync(GPUMapMode.READ);
    const words = new Float32Array(copy.getMappedRange());
    return Array.from({ length: count }, (_, index) => [words[6 * index], words[6 * index + 1]]);
  },
  /** How far each flake went during some action. */
  async travel(count, action) {
    const before = await overlay.flakes(count);
    await action();
    return (await overlay.flakes(count)).map(([x, y], index) => [x - before[index][0], y - before[index][1]]);
  },
  median: (values) => values.toSorted((a, b) => a - b)[values.length >> 1],
};

window.overlay = overlay;
