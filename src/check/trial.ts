import { openDevice, refusalOf } from '../core/gpu/device.ts';
import { createSnow, type OptionsPatch, type Snow } from '../index.ts';

export const SIZE = [320, 180] as const;

/** One row of the page. `run` returns what it measured, or throws an error that says what is wrong. */
export interface Check {
  name: string;
  run(trial: Trial): Promise<string>;
}

/** The resources of one run of a check. Each has its own devices, so that one failure does not cause the next. */
export class Trial {
  readonly pictures: ImageData[] = [];
  /** Errors that no call threw, such as those that a GPU raises after the frame. */
  readonly complaints: unknown[] = [];
  private readonly endings: (() => void)[] = [];

  async snow(options: OptionsPatch): Promise<Snow> {
    const still = { autoplay: false, interactive: false, quality: 'high', size: SIZE, seed: 1 } as const;
    const snow = await createSnow(document.createElement('canvas'), { ...still, ...options });
    for (const event of ['error', 'lost'] as const) snow.on(event, (error) => this.complaints.push(error));
    this.atEnd(() => snow.destroy());
    return snow;
  }

  async device(): Promise<GPUDevice> {
    const { device } = await openDevice();
    this.watch(device);
    this.atEnd(() => device.destroy());
    return device;
  }

  watch(device: GPUDevice): void {
    device.addEventListener('uncapturederror', ({ error }) => this.complaints.push(refusalOf(error)));
  }

  /** Keeps a picture for the page to show. */
  show(image: ImageData): ImageData {
    this.pictures.push(image);
    return image;
  }

  atEnd(action: () => void): void {
    this.endings.push(action);
  }

  end(): void {
    for (const action of this.endings.splice(0).reverse()) action();
  }
}

export function demand(holds: boolean, otherwise: string): void {
  if (!holds) throw new Error(otherwise);
}

const brief = (value: number): string => String(Number(value.toPrecision(4)));

/** Throws unless `found` is within the relative error `share` of `right`. Returns a sentence that gives both. */
export function demandNear(what: string, found: number, right: number, share: number): string {
  const finding = `${what} is ${brief(found)}`;
  demand(Math.abs(found / right - 1) <= share, `${finding}, but should be ${brief(right)}`);
  return `${finding} (right: ${brief(right)})`;
}
