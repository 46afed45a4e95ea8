import { type AdapterSummary, openDevice } from '../core/gpu/device.ts';
import { median } from './statistics.ts';

interface Machine {
  adapter: AdapterSummary;
  browser: string;
  /** How long the browser takes to report that an idle GPU is done: 100 ms in Firefox. */
  latencyMs: number;
  /** The memory that contenders may hold at once. */
  budgetBytes: number;
}

const LATENCY_SAMPLES = 5;
/** In GB: the memory that is assumed where the browser does not tell. No machine counts for more than a desktop. */
const PHONE_MEMORY = 2;
const DESKTOP_MEMORY = 8;
/** Contenders may hold a fifth of the memory. */
const BUDGET_BYTES_PER_GB = 0.2e9;

function browserName(): string {
  const { userAgent } = navigator;
  // The order matters: Edge's user agent also names Chrome.
  const names = { Firefox: 'Firefox', Edg: 'Edge', Chrome: 'Chromium', Version: 'Safari' };
  for (const [token, name] of Object.entries(names)) {
    const version = new RegExp(`${token}/(\\d+)`).exec(userAgent)?.[1];
    if (version) return `${name} ${version}`;
  }
  return 'unknown browser';
}

export async function inspectMachine(): Promise<Machine> {
  const { device, adapter } = await openDevice();
  const waits: number[] = [];
  for (let attempt = 0; attempt < LATENCY_SAMPLES; attempt++) {
    const start = performance.now();
    device.queue.submit([device.createCommandEncoder().finish()]);
    await device.queue.onSubmittedWorkDone();
    waits.push(performance.now() - start);
  }
  device.destroy();
  // Only Chromium tells its memory, in GB. Elsewhere a touch screen is taken for a phone.
  const assumedMemory = navigator.maxTouchPoints > 0 ? PHONE_MEMORY : DESKTOP_MEMORY;
  const { deviceMemory = assumedMemory } = navigator as { deviceMemory?: number };
  return {
    adapter,
    browser: browserName(),
    latencyMs: median(waits),
    budgetBytes: Math.min(deviceMemory, DESKTOP_MEMORY) * BUDGET_BYTES_PER_GB,
  };
}
