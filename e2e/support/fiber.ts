// A React Three Fiber canvas that looks down on a black box, as `window.fiber`.
import { addAfterEffect, Canvas, createPortal, useFrame, useThree } from '@react-three/fiber';
import { Component, createRef, createElement as h, StrictMode, useMemo } from 'react';
import { createRoot } from 'react-dom/client';
import * as THREE from 'three/webgpu';
import { Snow } from '../../src/fiber/index.ts';

const caught = [];
const root = createRoot(
  document.body.appendChild(Object.assign(document.createElement('div'), { id: 'fiber' })),
  {
    onCaughtError: (error) => caught.push(error.message),
  },
);
const snow = createRef();
const RENDERERS = {
  webgpu: (settings) => new THREE.WebGPURenderer(settings).init(),
  classic: undefined,
  /** Its device lacks a limit that the snow needs. */
  async unfit(settings) {
    const adapter = await navigator.gpu.requestAdapter({ featureLevel: 'compatibility' });
    return new THREE.WebGPURenderer({ ...settings, device: await adapter.requestDevice() }).init();
  },
};
const boxOf = (color, size, position) =>
  h(
    'mesh',
    { position },
    h('boxGeometry', { args: size }),
    h('meshBasicMaterial', { color, toneMapped: false }),
  );

/** A red square at the top left. Like drei's `Hud`, at priority 1 it draws the main scene first, and above that it does not. */
function Hud({ priority }) {
  const own = useMemo(() => new THREE.Scene(), []);
  useFrame(({ gl, scene, camera }) => {
    if (priority === 1) gl.render(scene, camera);
    gl.autoClear = false;
    gl.clearDepth();
    gl.render(own, camera);
    gl.autoClear = true;
  }, priority);
  return createPortal(boxOf('red', [1, 0.01, 1], [-1, 0.5, -1]), own);
}

/** It keeps only the picture's green. */
function Pipeline() {
  const { gl, scene, camera } = useThree();
  const { pass, vec4 } = THREE.TSL;
  const pipeline = useMemo(
    () => new THREE.RenderPipeline(gl, pass(scene, camera).mul(vec4(0, 0.4, 0, 1))),
    [gl, scene, camera, pass, vec4],
  );
  useFrame(() => pipeline.render(), 1);
}

class Boundary extends Component {
  state = { hasFailed: false };
  static getDerivedStateFromError = () => ({ hasFailed: true });
  render = () => (this.state.hasFailed ? 'failed' : this.props.children);
}

function Spy() {
  fiber.state = useThree();
  useFrame(() => fiber.frames++);
}

const fiber = {
  snow,
  caught,
  frames: 0,
  /** `hudBefore` and `hudAfter` are the priorities of displays that are mounted before the snow and after it. */
  show(props, { renderer = 'webgpu', frameloop, hudBefore, hudAfter, pipeline, color = 'black' } = {}) {
    const canvas = {
      gl: RENDERERS[renderer],
      frameloop,
      camera: { position: [0, 2, 0.1] },
      style: { width: 64, height: 64 },
    };
    const children = [
      h(Spy),
      boxOf(color, [9, 1, 9]),
      hudBefore && h(Hud, { priority: hudBefore }),
      props && h(Snow, { ...props, ref: snow }),
      hudAfter && h(Hud, { priority: hudAfter }),
      pipeline && h(Pipeline),
    ];
    root.render(h(StrictMode, null, h(Boundary, null, h(Canvas, canvas, ...children))));
  },
  picture: () =>
    new Promise((resolve) => {
      const stop = addAfterEffect(() => {
        const pen = new OffscreenCanvas(64, 64).getContext('2d');
        pen.drawImage(document.querySelector('#fiber canvas'), 0, 0);
        resolve(pen.getImageData(0, 0, 64, 64));
        stop();
      });
    }),
  light: async () => kit.light(await fiber.picture()),
  /** The channels that are lit at the top left and at the bottom right, as in '100 111'. */
  async corners() {
    const image = await fiber.picture();
    const litAt = (at) =>
      kit
        .color(image, at, at, 4, 4)
        .map((channel) => Number(channel > 0.2))
        .join('');
    return `${litAt(4)} ${litAt(56)}`;
  },
};

window.fiber = fiber;
