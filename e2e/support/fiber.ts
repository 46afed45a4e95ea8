// A React Three Fiber canvas that looks down on a black box, as `window.fiber`.
import { addAfterEffect, Canvas } from '@react-three/fiber';
import { createRef, createElement as h, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { WebGPURenderer } from 'three/webgpu';
import { Snow } from '../../src/fiber/index.ts';

const root = createRoot(
  document.body.appendChild(Object.assign(document.createElement('div'), { id: 'fiber' })),
);
const snow = createRef();
const canvas = {
  gl: (settings) => new WebGPURenderer(settings).init(),
  camera: { position: [0, 2, 0.1] },
  style: { width: 64, height: 64 },
};
const floor = h(
  'mesh',
  null,
  h('boxGeometry', { args: [9, 1, 9] }),
  h('meshBasicMaterial', { color: 'black' }),
);

window.fiber = {
  snow,
  show: (props) =>
    root.render(h(StrictMode, null, h(Canvas, canvas, floor, props && h(Snow, { ...props, ref: snow })))),
  light: () =>
    new Promise((resolve) => {
      const stop = addAfterEffect(() => {
        const pen = new OffscreenCanvas(64, 64).getContext('2d');
        pen.drawImage(document.querySelector('#fiber canvas'), 0, 0);
        resolve(kit.light(pen.getImageData(0, 0, 64, 64)));
        stop();
      });
    }),
};
