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

function whyNoWebGpu(): string {
  return globalThis.isSecureContext === false
    ? 'WebGPU needs a secure page, and this one came over plain HTTP. Open it over HTTPS or from localhost.'
    : 'This browser has no WebGPU. Use a current Chrome, Edge, Firefox or Safari.';
}

/** Firefox stops painting the page if a device is destroyed with a frame still on its way to a canvas. */
export function closeDevice(device: GPUDevice): void {
  const destroy = (): void => device.destroy();
  device.queue.onSubmittedWorkDone().then(destroy, destroy);
}

/** Opens a device with default limits. Timestamps are the one optional feature, and only feed statistics. */
export async function openDevice(
  powerPreference: GPUPowerPreference = 'high-performance',
): Promise<{ device: GPUDevice; adapter: AdapterSummary }> {
  const gpu = globalThis.navigator?.gpu;
  if (!gpu) throw new SnowError('unsupported', whyNoWebGpu());
  try {
    const adapter = await gpu.requestAdapter({ powerPreference });
    if (!adapter) throw new Error('it offers no adapter');
    const requiredFeatures = (['timestamp-query'] as const).filter((name) => adapter.features.has(name));
    return {
      device: await adapter.requestDevice({ requiredFeatures }),
      adapter: summarizeAdapter(adapter.info),
    };
  } catch (cause) {
    const advice = 'Turn on hardware acceleration in its settings, or update the graphics driver.';
    throw new SnowError('unsupported', `This browser's WebGPU cannot start: ${messageOf(cause)}. ${advice}`, {
      cause,
    });
  }
}
