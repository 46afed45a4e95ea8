import { messageOf, SnowError } from '../error.ts';

export interface AdapterSummary {
  /** Vendor, architecture and description, as far as the browser tells them. */
  name: string;
  /** True when the CPU stands in for a GPU. */
  software: boolean;
}

function summarizeAdapter(info: GPUAdapterInfo): AdapterSummary {
  const words = new Set([info.vendor, info.architecture, info.description].filter(Boolean));
  const name = [...words].join(' ') || 'unnamed adapter';
  const software = info.isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|basic render|warp/i.test(name);
  return { name, software };
}

const adapters = new WeakMap<GPUDevice, AdapterSummary>();

/** A host's device, in a browser that does not say what it runs on, is taken for a GPU. */
export function isSoftware(device: GPUDevice): boolean {
  const known = adapters.get(device) ?? (device.adapterInfo && summarizeAdapter(device.adapterInfo));
  if (known) adapters.set(device, known);
  return known?.software ?? false;
}

function whyNoWebGpu(): string {
  return globalThis.isSecureContext === false
    ? 'WebGPU needs a secure page, and this one came over plain HTTP. Open it over HTTPS or from localhost.'
    : 'This browser has no WebGPU. Use a current Chrome, Edge, Firefox or Safari.';
}

export function refusalOf(error: GPUError): SnowError {
  const code = error instanceof GPUOutOfMemoryError ? 'limit' : 'unsupported';
  return new SnowError(code, `The GPU refused some work: ${error.message}`);
}

/** Catches a device's errors until the function that it returns is called. That gives an out-of-memory error, or else a validation error. */
export function watchErrors(device: GPUDevice): () => Promise<GPUError | null> {
  device.pushErrorScope('validation');
  device.pushErrorScope('out-of-memory');
  const pop = (): Promise<GPUError | null> => device.popErrorScope().catch(() => null);
  return () => Promise.all([pop(), pop()]).then(([memory, validation]) => memory ?? validation);
}

/** Firefox stops painting the page if a device is destroyed with a frame still on its way to a canvas. */
export function closeDevice(device: GPUDevice): void {
  const destroy = (): void => device.destroy();
  device.queue.onSubmittedWorkDone().then(destroy, destroy);
}

/** Opens a device with default limits. It takes two features if they are there: timestamps for statistics, and a smaller colour format. */
export async function openDevice(
  powerPreference: GPUPowerPreference = 'high-performance',
): Promise<{ device: GPUDevice; adapter: AdapterSummary }> {
  const gpu = globalThis.navigator?.gpu;
  if (!gpu) throw new SnowError('unsupported', whyNoWebGpu());
  try {
    const adapter = await gpu.requestAdapter({ powerPreference });
    if (!adapter) throw new Error('it offers no adapter');
    const requiredFeatures = (['timestamp-query', 'rg11b10ufloat-renderable'] as const).filter((name) =>
      adapter.features.has(name),
    );
    const link = {
      device: await adapter.requestDevice({ requiredFeatures }),
      adapter: summarizeAdapter(adapter.info),
    };
    adapters.set(link.device, link.adapter);
    return link;
  } catch (cause) {
    const advice = 'Turn on hardware acceleration in its settings, or update the graphics driver.';
    throw new SnowError('unsupported', `This browser's WebGPU cannot start: ${messageOf(cause)}. ${advice}`, {
      cause,
    });
  }
}
