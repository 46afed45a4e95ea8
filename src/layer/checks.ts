// Refuses by name what WebGPU would refuse with a warning about one of our passes, or would draw wrongly.
import { SnowError } from '../core/error.ts';
import type { LayerFrame, LayerHost } from './api.ts';

function demand(holds: boolean, message: string): void {
  if (!holds) throw new SnowError('invalid-option', message);
}

export function checkHost(host: LayerHost): void {
  const { device, colorFormat, depthFormat = 'depth', sampleCount = 1 } = host ?? {};
  demand(typeof device?.createBuffer === 'function', 'device must be a GPUDevice.');
  demand(
    /^(rgb|bgr|rg11)/.test(colorFormat),
    `colorFormat must be a colour format such as "bgra8unorm", not ${colorFormat}.`,
  );
  demand(
    /^depth/.test(depthFormat),
    `depthFormat must be a depth format such as "depth24plus", not ${depthFormat}.`,
  );
  demand(sampleCount === 1 || sampleCount === 4, `sampleCount must be 1 or 4, not ${sampleCount}.`);
}

/** What the layer needs beyond the least that a compatibility device grants. Other devices have no such limits. */
const NEEDED_LIMITS = { maxStorageBuffersInVertexStage: 1, maxStorageBuffersInFragmentStage: 1 };

export function checkDevice({ limits }: GPUDevice): void {
  const lacking = Object.entries(NEEDED_LIMITS).filter(
    ([name, least]) => (limits[name as keyof typeof NEEDED_LIMITS] ?? least) < least,
  );
  if (lacking.length === 0) return;
  const wanted = lacking.map(([name, least]) => `${name}: ${least}`).join(', ');
  throw new SnowError(
    'unsupported',
    `This device allows too few storage buffers for the layer. Request it with requiredLimits: { ${wanted} }, ` +
      'which three.js takes as an option of WebGPURenderer, or from an adapter whose featureLevel is "core".',
  );
}

export function checkFrame(frame: LayerFrame, { depthFormat, sampleCount = 1 }: LayerHost): void {
  const { color, depth, viewMatrix, projectionMatrix, dt } = frame;
  demand(dt >= 0, `dt must be a number of seconds from 0 up, not ${dt}.`);
  for (const [name, matrix] of Object.entries({ viewMatrix, projectionMatrix })) {
    demand(
      matrix?.length === 16 && Array.from(matrix).every(Number.isFinite),
      `${name} must be 16 finite numbers.`,
    );
  }
  demand(projectionMatrix[11] !== 0, 'projectionMatrix must be a perspective projection, column by column.');
  demand(
    depth instanceof GPUTexture && depth.format.startsWith('depth'),
    'depth must be a GPUTexture of a depth format, not a view.',
  );
  demand(
    depth.format === (depthFormat ?? depth.format),
    `depth is ${depth.format}, but the layer was made for ${depthFormat}.`,
  );
  demand(
    (depth.usage & GPUTextureUsage.TEXTURE_BINDING) !== 0,
    'depth must be created with GPUTextureUsage.TEXTURE_BINDING among its usages.',
  );
  if (color instanceof GPUTextureView) return;
  demand(color instanceof GPUTexture, 'color must be a GPUTexture or a GPUTextureView.');
  demand(
    color.width === depth.width && color.height === depth.height,
    'color and depth must be the same size.',
  );
  demand(
    color.sampleCount === sampleCount,
    `color has ${color.sampleCount} samples, but the layer was made for a sampleCount of ${sampleCount}.`,
  );
}
