// The memory that depends on the settings. It changes all at once or not at all, so a refusal loses nothing.
import type { Settings } from '../settings.ts';
import type { Blame, Claim, Gpu } from './gpu.ts';

/** How one system's memory follows from the settings. */
interface HoldingPlan<Shape extends readonly unknown[], Parts> {
  /** All that the memory depends on. It is made anew when any of this differs. */
  shape(settings: Settings): Shape;
  allocate(shape: Shape): Parts;
  /** For contents that are too large to upload without a pause. It is called once all memory is granted. */
  fill?(parts: Parts, shape: Shape): Promise<void> | undefined;
  blame(wanted: Settings): Blame;
  /** Takes over what is to outlive the change. */
  carry?(from: Parts, to: Parts): void;
}

/** A change that has been asked for. Until it is made, all that is held stays as it was. */
interface Change {
  /** Rejects with `OutOfMemory` if the device refuses any of it. */
  granted: Promise<void>;
  make(): void;
  /** Frees what was asked for. If the change was made, that leaves its holdings empty. */
  withdraw(): void;
}

type PartOfChange = Change & { fill(): Promise<void> | undefined };

/** One system's memory. */
export interface Holding<Parts> {
  readonly parts: Parts;
}

export const blamePicture = ({ size }: Pick<Settings, 'size'>): Blame => [
  `A picture of ${size.join(' × ')}`,
  'Ask for a smaller size or a lower quality.',
];

class Held<Shape extends readonly unknown[], Parts> implements Holding<Parts> {
  private current: { shape: Shape; claim: Claim<Parts> } | undefined;

  constructor(private readonly plan: HoldingPlan<Shape, Parts>) {}

  get parts(): Parts {
    if (!this.current) throw new Error('Memory must be reserved before it is used.');
    return this.current.claim.value;
  }

  reserve(gpu: Gpu, settings: Settings): PartOfChange | undefined {
    const { plan } = this;
    const shape = plan.shape(settings);
    const had = this.current?.shape;
    if (had?.length === shape.length && had.every((part, at) => part === shape[at])) return undefined;
    const claim = gpu.claim(() => plan.allocate(shape), plan.blame(settings));
    // Only the first refusal of a change is heard.
    claim.granted.catch(() => {});
    return {
      granted: claim.granted,
      fill: () => plan.fill?.(claim.value, shape),
      make: () => {
        if (this.current) plan.carry?.(this.parts, claim.value);
        this.current?.claim.release();
        this.current = { shape, claim };
      },
      withdraw: () => {
        claim.release();
        if (this.current?.claim === claim) this.current = undefined;
      },
    };
  }
}

const holdings = new WeakMap<Gpu, Pick<Held<[], unknown>, 'reserve'>[]>();

/** Registers memory that follows the settings. It is first allocated by the next `reserve`. */
export function hold<const Shape extends readonly unknown[], Parts>(
  gpu: Gpu,
  plan: HoldingPlan<Shape, Parts>,
): Holding<Parts> {
  const held = new Held(plan);
  holdings.set(gpu, [...(holdings.get(gpu) ?? []), held]);
  return held;
}

/** Asks for all that an owner's holdings would need. */
export function reserve(gpu: Gpu, settings: Settings): Change {
  const changes: PartOfChange[] = [];
  const withdraw = (): void => {
    for (const change of changes) change.withdraw();
  };
  const refuse = (error: unknown): never => {
    withdraw();
    throw error;
  };
  const fill = async (): Promise<void> => {
    await Promise.all(changes.map((change) => change.fill()));
  };
  try {
    for (const held of holdings.get(gpu) ?? []) {
      const change = held.reserve(gpu, settings);
      if (change) changes.push(change);
    }
  } catch (error) {
    refuse(error);
  }
  return {
    granted: Promise.all(changes.map(({ granted }) => granted))
      .then(fill)
      .catch(refuse),
    withdraw,
    make() {
      for (const change of changes) change.make();
    },
  };
}
