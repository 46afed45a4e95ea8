import { messageOf, SnowError } from '../core/error.ts';
import { type AdapterSummary, closeDevice, openDevice } from '../core/gpu/device.ts';

/** The wait before each try for a new device. After the last, it gives up. */
const WAITS_MS = [0, 500, 1000, 2000, 4000];
/** A device that lasts this long resets the count of tries. */
const HEALTHY_MS = 60_000;
/** A call can fail this long before its device is known to be lost. */
const NOTICE_MS = 200;

export interface DeviceLink {
  device: GPUDevice;
  adapter: AdapterSummary;
}

interface DeviceListener {
  lost(error: SnowError): void;
  refused(error: GPUError): void;
}

const after = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Holds a device, and gets a new one when that is lost. */
export class DeviceKeeper {
  /** Why the device is gone, while it is. */
  loss: string | undefined;
  private tries = 0;
  private openedAt = performance.now();
  private closed = false;

  constructor(
    public link: DeviceLink,
    private readonly listener: DeviceListener,
  ) {
    this.watch(link);
  }

  /** Whether a failure that has just happened came of losing the device. */
  async isToBlame(): Promise<boolean> {
    await Promise.race([this.link.device.lost, after(NOTICE_MS)]);
    return this.loss !== undefined;
  }

  /** Has `move` set the work up on a new device. Rejects once too many have been lost or have failed. */
  async renew(move: (link: DeviceLink) => Promise<void>): Promise<void> {
    if (performance.now() - this.openedAt > HEALTHY_MS) this.tries = 0;
    while (this.loss !== undefined && !this.closed) {
      const wait = WAITS_MS[this.tries++];
      if (wait === undefined) {
        const advice =
          'Lower the quality or the count, close other tabs, or restart the browser; then call createSnow again.';
        throw new SnowError(
          'device-lost',
          `The GPU device was lost, and ${WAITS_MS.length} tries to go on with a new one failed (${this.loss}). ${advice}`,
        );
      }
      await after(wait);
      try {
        if (!this.closed) await move(this.watch(await openDevice()));
      } catch (error) {
        this.loss = messageOf(error);
        this.link.device.destroy();
      }
    }
    if (this.closed) this.close();
  }

  close(): void {
    this.closed = true;
    closeDevice(this.link.device);
  }

  private watch(link: DeviceLink): DeviceLink {
    this.link = link;
    this.loss = undefined;
    this.openedAt = performance.now();
    link.device.addEventListener('uncapturederror', ({ error }) => this.listener.refused(error));
    void link.device.lost.then(({ message, reason }) => {
      if (this.closed || this.link !== link || this.loss !== undefined) return;
      this.loss = message.replace(/\.?\s*$/, '') || reason;
      this.listener.lost(
        new SnowError(
          'device-lost',
          `The GPU device was lost (${this.loss}). The snow is starting again on a new one.`,
        ),
      );
    });
    return link;
  }
}
