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

function browserName(): string {
  const { userAgent } = navigator;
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
  for (let attempt = 0; attempt < 5; attempt++) {
    const start = performance.now();
    device.queue.submit([device.createCommandEncoder().finish()]);
    await device.queue.onSubmittedWorkDone();
    waits.push(performance.now() - start);
  }
  device.destroy();
  // Only Chromium tells its memory, in GB. Elsewhere a touch screen is taken for a phone.
  const { deviceMemory = navigator.maxTouchPoints > 0 ? 2 : 8 } = navigator as { deviceMemory?: number };
  return {
    adapter,
    browser: browserName(),
    latencyMs: median(waits),
    budgetBytes: Math.min(deviceMemory, 8) * 0.2e9,
  };
}
