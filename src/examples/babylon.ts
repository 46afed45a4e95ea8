// The script of docs/examples/babylon.html. Babylon.js renders into a target, the layer adds snow, and Babylon.js shows it.
import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import '@babylonjs/core/Engines/WebGPU/Extensions/index.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { Layer } from '@babylonjs/core/Layers/layer.js';
import { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';
import { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial.js';
import type { InternalTexture } from '@babylonjs/core/Materials/Textures/internalTexture.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createSnowLayer } from '../layer/index.ts';
import { buildBusStop, LAMP } from './bus-stop.ts';
import { runExample } from './run.ts';

const NEEDS_WEBGPU =
  'This example needs WebGPU, and this browser does not offer it. Open it in a current Chrome, Edge, Firefox or Safari, ' +
  'over HTTPS or from localhost. The three.js example snows without it.';
/** The side of the map of heights, in metres. */
const MAP_WIDTH = 24;
/** Babylon.js stores a target with its bottom row first. */
const TURNED_OVER = Matrix.Scaling(1, -1, 1);
const HEIGHT_SHADER = {
  vertexSource: `uniform world: mat4x4f; uniform viewProjection: mat4x4f; attribute position: vec3f; varying height: f32;
    @vertex fn main(input: VertexInputs) -> FragmentInputs {
      let point = uniforms.world * vec4f(vertexInputs.position, 1.0);
      vertexOutputs.position = uniforms.viewProjection * point;
      vertexOutputs.height = point.y;
    }`,
  fragmentSource: `varying height: f32;
    @fragment fn main(input: FragmentInputs) -> FragmentOutputs { fragmentOutputs.color = vec4f(fragmentInputs.height); }`,
};

const gpuTextureOf = (texture: InternalTexture | null): GPUTexture =>
  texture?._hardwareTexture?.underlyingResource;

/** The scene from straight above, with each pixel's height for its colour. */
function mapHeights(scene: Scene): RenderTargetTexture {
  const half = MAP_WIDTH / 2;
  const above = new FreeCamera('above', new Vector3(0, 30, 0), scene, false);
  Object.assign(above, {
    mode: FreeCamera.ORTHOGRAPHIC_CAMERA,
    orthoLeft: -half,
    orthoRight: half,
    orthoTop: half,
    orthoBottom: -half,
  });
  above.rotation.set(-Math.PI / 2, 0, 0);
  const map = new RenderTargetTexture('heights', 512, scene, { type: Constants.TEXTURETYPE_HALF_FLOAT });
  Object.assign(map, {
    activeCamera: above,
    renderList: scene.meshes.slice(),
    clearColor: new Color4(0, 0, 0, 0),
  });
  const options = {
    attributes: ['position'],
    uniforms: ['world', 'viewProjection'],
    shaderLanguage: ShaderLanguage.WGSL,
  };
  map.setMaterialForRendering(scene.meshes, new ShaderMaterial('height', scene, HEIGHT_SHADER, options));
  scene.customRenderTargets.push(map);
  return map;
}

runExample(async (canvas) => {
  if (!(await navigator.gpu?.requestAdapter())) throw new Error(NEEDS_WEBGPU);
  Logger.LogLevels = Logger.ErrorLogLevel;
  const engine = new WebGPUEngine(canvas, {
    antialias: false,
    adaptToDeviceRatio: true,
    limitDeviceRatio: 2,
  });
  await engine.initAsync();
  const device = engine._device;
  const scene = buildBusStop(engine);
  const camera = new ArcRotateCamera('camera', 1.15, 1.5, 8, new Vector3(0.8, 1.9, 0), scene);
  Object.assign(camera, {
    minZ: 0.1,
    maxZ: 300,
    upperBetaLimit: 1.62,
    lowerRadiusLimit: 3,
    upperRadiusLimit: 20,
  }).attachControl();
  const heights = mapHeights(scene);

  const screen = new Scene(engine);
  screen.activeCamera = new FreeCamera('screen', Vector3.Zero(), screen);
  screen.detachControl();
  const shown = new Layer('picture', null, screen);
  const resize = (): void => {
    engine.resize();
    camera.outputRenderTarget?.dispose();
    const picture = new RenderTargetTexture(
      'picture',
      { width: canvas.width, height: canvas.height },
      scene,
      { generateDepthBuffer: false },
    );
    picture.createDepthStencilTexture(0, false, false, 1, Constants.TEXTUREFORMAT_DEPTH32_FLOAT);
    camera.outputRenderTarget = shown.texture = picture;
  };
  addEventListener('resize', resize);
  resize();

  const snow = await createSnowLayer(
    { device, colorFormat: 'rgba8unorm' },
    {
      color: '#dbe6ff',
      brightness: 0.2,
      wind: { speed: 0.4 },
      flakes: {
        count: 45_000,
        diameter: [0.008, 0.022],
        volume: { center: [0, 3.5, -1.5], size: [16, 7, 8] },
      },
    },
  );
  const calm = matchMedia('(prefers-reduced-motion: reduce)');
  await scene.whenReadyAsync();
  engine.runRenderLoop(() => {
    const picture = camera.outputRenderTarget as RenderTargetTexture;
    scene.render();
    engine.flushFramebuffer();
    const encoder = device.createCommandEncoder();
    snow.record(encoder, {
      color: gpuTextureOf(picture.getInternalTexture()),
      depth: gpuTextureOf(picture.depthStencilTexture),
      viewMatrix: camera.getViewMatrix().m,
      projectionMatrix: camera.getProjectionMatrix().multiply(TURNED_OVER).m,
      dt: calm.matches ? 0 : engine.getDeltaTime() / 1000,
      lights: [LAMP],
      overhead: {
        texture: gpuTextureOf(heights.getInternalTexture()),
        center: [0, 0],
        size: [MAP_WIDTH, -MAP_WIDTH],
      },
    });
    device.queue.submit([encoder.finish()]);
    screen.render();
  });
});
