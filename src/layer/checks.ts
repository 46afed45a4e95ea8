// Checks the host's arguments, and names the one at fault. WebGPU would only warn about one of our passes, or
// draw wrongly.
import { SnowError } from '../core/error.ts';
import type { LayerFrame, LayerHost, Overhead } from './api.ts';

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

/** The limits that the layer needs above a compatibility device's defaults. Other devices do not have these limits. */
const NEEDED_LIMITS = { maxStorageBuffersInVertexStage: 1, maxStorageBuffersInFragmentStage: 2 };

export function checkDevice({ limits }: GPUDevice, more: Partial<typeof NEEDED_LIMITS> = {}): void {
  const lacking = Object.entries({ ...NEEDED_LIMITS, ...more }).filter(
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

function checkOverhead({ texture, center, size, scale = 1, offset = 0 }: Overhead): void {
  demand(
    texture instanceof GPUTexture &&
      /^(r|bgr).*(float|norm)/.test(texture.format) &&
      texture.sampleCount === 1 &&
      (texture.usage & GPUTextureUsage.TEXTURE_BINDING) !== 0,
    'overhead.texture must be a GPUTexture of a float or normalised colour format, not multisampled, with the usage TEXTURE_BINDING.',
  );
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) && pair.length === 2 && pair.every(Number.isFinite);
  demand(isPair(center), 'overhead.center must be [x, z], in metres.');
  demand(isPair(size) && size[0] * size[1] !== 0, 'overhead.size must be [width, depth], in metres.');
  demand(isPair([scale, offset]), 'overhead.scale and overhead.offset must be numbers.');
}

export function checkFrame(
  frame: Omit<LayerFrame, 'lights'>,
  { depthFormat, sampleCount = 1 }: LayerHost,
): void {
  const { color, depth, viewMatrix, projectionMatrix, dt } = frame;
  demand(dt >= 0, `dt must be a number of seconds from 0 up, not ${dt}.`);
  for (const [name, matrix] of Object.entries({ viewMatrix, projectionMatrix })) {
    demand(
      matrix?.length === 16 && Array.from(matrix).every(Number.isFinite),
      `${name} must be 16 finite numbers.`,
    );
  }
  const wPerZ = projectionMatrix[11];
  const wAtEye = projectionMatrix[15];
  const isOrthographic = wPerZ === 0 && wAtEye === 1 && projectionMatrix[10] !== 0;
  const isPerspective = wPerZ !== 0 && wAtEye === 0;
  demand(
    projectionMatrix[0] !== 0 && (isOrthographic || isPerspective),
    'projectionMatrix must be a perspective or an orthographic projection, column by column.',
  );
  demand(
    [undefined, true, false, 'babylon'].includes(frame.logarithmicDepth),
    'logarithmicDepth must be true, false or "babylon".',
  );
  if (frame.overhead) checkOverhead(frame.overhead);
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
