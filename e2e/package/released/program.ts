// A program written against the release of commit 73bc831: each entry, member and option that it had. Never edit it to
// make a test pass.
import {
  createSnow,
  type Options,
  type OptionsPatch,
  type Snow,
  SnowError,
  type SnowErrorCode,
  type Stats,
} from 'webgpu-snow';
import {
  createSnowLayer,
  SnowError as LayerError,
  type LayerFrame,
  type LayerHost,
  type LayerOptions,
  type SnowLayer,
} from 'webgpu-snow/layer';
import {
  defineSnowFall,
  SnowError as PageError,
  type PageOptions,
  type PageSnow,
  snowOnPage,
} from 'webgpu-snow/page';

const AIR = {
  seed: 7,
  flakes: {
    count: 300,
    habit: 'plates',
    diameter: [0.002, 0.01],
    volume: { center: [0, 5, 0], size: [9, 9, 9] },
    flutter: 0.2,
  },
  wind: { speed: 2, direction: 30, gust: 0.2, turbulence: 0.3 },
  physics: { gravity: 9, damping: 0.1, maxSpeed: 50 },
} as const;

export const OPTIONS = {
  ...AIR,
  scene: 'field',
  autoplay: false,
  interactive: false,
  quality: 'low',
  size: [64, 36],
  weather: { rate: 2, temperature: -3, clouds: [{ place: [1, 2], radius: 50, share: 0.5, height: 9 }] },
  flakes: { ...AIR.flakes, draw: 'quads' },
  wind: { ...AIR.wind, convection: 0.1 },
  ground: { depth: 0.3, relief: 900, timeLapse: 2, refill: 0.001 },
  surface: { color: '#f0f0ff', specular: '#fff0f0', shininess: 20, tiling: 8, normalStrength: 2 },
  vehicle: {
    enabled: true,
    autopilot: false,
    topSpeed: 9,
    acceleration: 5,
    braking: 10,
    friction: 2,
    steerTime: 0.5,
    returnTime: 0.4,
    headlights: false,
    color: '#2040c0',
    specular: '#f0ffff',
    shininess: 90,
  },
  sphere: { enabled: false, radius: 0.5, speed: 1 },
  globe: {
    mode: 'settle',
    view: 'close',
    tilt: 10,
    indices: [1.3, 1.31, 1.32],
    dispersion: 2,
    reflectance: 0.05,
  },
  emitters: [
    {
      shape: 'box',
      position: [0, 2, 0],
      onGround: false,
      extent: [1, 1, 1],
      rate: 50,
      burst: 5,
      burstEvery: 1,
      capacity: 100,
      lifetime: [1, 2],
      velocityMin: [0, 0, 0],
      velocityMax: [1, 1, 1],
      spread: 1,
      size: [0.2, 0.3],
      angle: [0, 90],
      spin: [-5, 5],
      acceleration: [0, -1, 0],
      friction: 0.5,
      shrink: 0.1,
      wind: 0.5,
      fadeIn: 0.2,
      fadeOut: 0.2,
      minSize: 0.01,
      bounds: [50, 50, 50],
      sprite: 'disc',
      palette: ['#ff0000', '#ffffff'],
      opacity: 0.5,
      blend: 'additive',
      lit: true,
    },
  ],
  sun: { elevation: 20, azimuth: 100, color: '#fff0e0', ambient: '#e0f0ff' },
  camera: { mode: 'free', position: [0, 4, 9], target: [0, 1, 0], fov: 45 },
} as const satisfies OptionsPatch;

export const LAYER_OPTIONS = {
  ...AIR,
  weather: { rate: 2 },
  color: '#ffe0e0',
  brightness: 2,
} as const satisfies LayerOptions;

const PAGE_OPTIONS = {
  count: 500,
  color: 'white',
  size: [2, 9],
  opacity: [0.5, 1],
  speed: 2,
  wind: 1,
  turbulence: 0.2,
  spin: 0,
  images: [],
  pile: '.card',
  pileDepth: 9,
  interactive: false,
  zIndex: 5,
  maxFps: 30,
  seed: 3,
  autoplay: false,
} as const satisfies PageOptions;

const TETRAHEDRON = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';

function picture(width: number, height: number): Promise<Blob> {
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.fillRect(1, 1, width / 2, height / 2);
  return canvas.convertToBlob();
}

async function loadEverything(snow: Snow): Promise<void> {
  await snow.load('heightmap', await picture(8, 8), { encoding: 'grey', size: 500 });
  await snow.load('surface', await picture(8, 8), { map: 'specular' });
  await snow.load('sky', URL.createObjectURL(await picture(16, 8)));
  for (const slot of ['sprite', 'brush', 'backdrop'] as const) await snow.load(slot, await picture(8, 8));
  for (const slot of ['vehicle', 'figurine', 'base'] as const)
    await snow.load(slot, [new Blob([TETRAHEDRON])], { turn: 90 });
  await snow.load('sky', null);
}

export async function useScenes(sceneFile: string) {
  const snow: Snow = await createSnow(new OffscreenCanvas(1, 1), OPTIONS);
  const given: Options = snow.options;
  const heard = new Set<string>();
  const stops = [
    snow.on('change', ({ scene }) => heard.add(`change ${scene}`)),
    snow.on(
      'progress',
      ({ slot, name, share }) => share === 1 && name && heard.add(slot satisfies Parameters<Snow['load']>[0]),
    ),
    ...(['error', 'lost'] as const).map((event) => snow.on(event, ({ code }) => heard.add(code))),
    snow.on('restored', () => heard.add('restored')),
  ];
  snow.press({ from: [20, 20], to: [21, 20], radius: 0.5, depth: 0.2 });
  snow.shake(2);
  await snow.step(0.05, 2);
  await snow.frame(0.1);
  snow.play();
  snow.pause();
  const { flakes, gpuBytes, time, frameMs, adapter, gpuMs, passes, visibility, snowDepth, vehicle }: Stats =
    snow.stats;
  const [air, particles, ground] = [
    await snow.readFlakes(),
    await snow.readEmitter(0),
    await snow.readGround([[20.5, 20]]),
  ];
  const readings = [
    air.position,
    air.velocity,
    air.diameter,
    particles.position,
    particles.velocity,
    particles.size,
    particles.angle,
    ground.terrain,
  ];
  const figures = [
    gpuBytes,
    frameMs,
    adapter.length,
    gpuMs ?? passes?.opaque ?? 0,
    visibility,
    snowDepth,
    vehicle?.position[0],
    vehicle?.heading,
    vehicle?.speed,
    vehicle?.distance,
  ];
  const { width } = await snow.capture();
  await snow.set({ scene: 'flakes' });
  await loadEverything(snow);
  await snow.load('scene', new Blob([sceneFile]));
  const opened = snow.options;
  for (const stop of stops) stop();
  snow.destroy();
  const code: SnowErrorCode | false = await snow.step(0).then(
    () => false as const,
    (error) => error instanceof SnowError && error.code,
  );
  const finite = [...figures, ...readings.map((values) => values[0])].every(Number.isFinite);
  return { given, opened, heard: [...heard], flakes, time, width, pressed: ground.snow[0], finite, code };
}

export async function useLayer() {
  const device = (await (await navigator.gpu.requestAdapter())?.requestDevice()) as GPUDevice;
  const host: LayerHost = { device, colorFormat: 'rgba8unorm', depthFormat: 'depth32float', sampleCount: 4 };
  const layer: SnowLayer = await createSnowLayer(host, { brightness: 1 });
  await layer.set(LAYER_OPTIONS);
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
  const texture = (format: GPUTextureFormat, sampleCount: number) =>
    device.createTexture({ size: [16, 16], format, sampleCount, usage });
  const frame: LayerFrame = {
    color: texture('rgba8unorm', 4),
    resolveTarget: texture('rgba8unorm', 1).createView(),
    depth: texture('depth32float', 4),
    viewMatrix: new DOMMatrix().toFloat32Array(),
    projectionMatrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, -1, 0, 0, 0.1, 0],
    dt: 0.1,
  };
  device.pushErrorScope('validation');
  const encoder = device.createCommandEncoder();
  layer.record(encoder, frame);
  device.queue.submit([encoder.finish()]);
  const seen = { error: await device.popErrorScope(), options: layer.options };
  layer.destroy();
  device.destroy();
  return seen;
}

export async function usePage() {
  const snow: PageSnow = snowOnPage({ ...PAGE_OPTIONS, container: '#root' });
  await snow.ready;
  await snow.set({ count: 'auto', color: 'auto', size: 4, opacity: 1, maxFps: 'auto', seed: 'auto' });
  snow.play();
  snow.pause();
  snow.destroy();
  defineSnowFall();
  document.body.insertAdjacentHTML(
    'beforeend',
    `<snow-fall count="2000" color="white" size="4 9" opacity="1" speed="2" wind="1" turbulence="0.2" spin="0" images=""
      pile=".card" pile-depth="9" interactive="false" z-index="5" max-fps="30" seed="3" autoplay contained paused></snow-fall>`,
  );
  document.querySelector('snow-fall')?.removeAttribute('paused');
  return PageError === SnowError && LayerError === SnowError;
}
