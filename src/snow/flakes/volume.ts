import shellsLayout from 'wgsl-struct:flakes/volume/Shells';
import volumeLayout from 'wgsl-struct:flakes/volume/Volume';
import type { View } from '../../core/camera/view.ts';
import { axesOf, matrixOf, type Placement } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { add, length, perAxis, scale, subtract, type Vec3 } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import type { VolumeState } from './schedule.ts';

/** The outermost shell of a volume that follows the camera, in metres. */
const FOLLOWING_SIZE: Vec3 = [72, 36, 72];
/** Each shell is this many times as large as the next. */
const SHELL_RATIO = 3;
/** How far ahead of the eye a shell's centre is, as a fraction of its size. */
const LEAD = 0.27;
/**
 * The `evenSpan`, in metres, at which flakes have their usual size. They scale with the span, or a wide
 * orthographic view would show none.
 */
const TRUE_SIZE_SPAN = 12;
/**
 * Metres that the middle shell may move between a flake's turns. A flake that wraps meanwhile keeps the light of
 * the opposite side, and over terrain it does not wrap vertically at all. Within these distances, both errors
 * stay in the rim where flakes fade out.
 */
const LEEWAY: Vec3 = [3.6, 0.8, 3.6];
const MIDDLE_SHELL = FOLLOWING_SIZE[0] / SHELL_RATIO;
const NO_BOX = { center: [0, 0, 0], size: [0, 0, 0] };

/** What sets one shell apart from the others: see `Shell` in wgsl/flakes/volume.wgsl. */
interface ShellKind {
  /** Its size over the outermost's. */
  share: number;
  sizeScale: number;
  opacity: number;
}

const OUTER: ShellKind = { share: 1, sizeScale: 1.15, opacity: 0.45 };
const MIDDLE: ShellKind = { share: 1 / SHELL_RATIO, sizeScale: 0.85, opacity: 0.6 };
const INNER: ShellKind = { share: 1 / SHELL_RATIO ** 2, sizeScale: 0.6, opacity: 0.6 };
/** The shell of each of the eight runs of 64 flakes in a stripe: see wgsl/flakes/slices.wgsl. */
const KINDS_OF_RUNS = [MIDDLE, INNER, MIDDLE, MIDDLE, OUTER, OUTER, OUTER, OUTER];

/** Metres from the camera's focus within which a following volume shows flakes. `span` is the volume's `evenSpan`. */
export function followingReachOf(span: number): number {
  // From the centre, as a fraction of the size. Beyond it, the rim has nearly faded out.
  const SHOWN_SHARE = 0.44;
  return span > 0 ? SHOWN_SHARE * span : (SHOWN_SHARE + LEAD) * FOLLOWING_SIZE[0];
}

/** Where the flakes are. Their positions are stored relative to `origin`. */
export class FlakeVolume {
  size: Vec3 = FOLLOWING_SIZE;
  origin: Vec3 = [0, 0, 0];
  axes = axesOf([1, 0, 0]);
  /** From the origin to the centre. */
  lead: Vec3 = [0, 0, 0];
  /**
   * 0 for a perspective camera. For an orthographic one, a following volume is a single cube of even density:
   * this is its width in metres, and also how far ahead of the eye it is.
   */
  evenSpan = 0;
  private fixed: Options['flakes']['volume'] = 'auto';
  private readonly uniforms: StructBuffer;
  private readonly shells: StructBuffer;

  constructor(
    gpu: Gpu,
    private readonly view: View,
  ) {
    this.uniforms = uniforms(gpu, volumeLayout);
    this.shells = uniforms(gpu, shellsLayout);
  }

  private get follows(): boolean {
    return this.fixed === 'auto';
  }

  /** The boxes in which long and short waves of wind must repeat: the middle and the inner shell. */
  get windPeriods(): { long: Vec3; short: Vec3 } {
    const ratio = this.follows && !this.evenSpan ? SHELL_RATIO : 1;
    return { long: scale(this.size, 1 / ratio), short: scale(this.size, 1 / ratio ** 2) };
  }

  get state(): VolumeState {
    const { origin, size, lead, view } = this;
    const focus = add(view.eye, scale(lead, 1 / SHELL_RATIO));
    return { origin, size, focus, leeway: scale(LEEWAY, this.evenSpan ? this.evenSpan / MIDDLE_SHELL : 1) };
  }

  get bindings(): Bindings {
    return { volume: this.uniforms.buffer, shells: this.shells.buffer };
  }

  /** Returns true if the volume has a new shape, which the flakes in it no longer fill evenly. */
  configure(volume: Options['flakes']['volume']): boolean {
    const following = this.evenSpan ? perAxis(() => this.evenSpan) : FOLLOWING_SIZE;
    const size = volume === 'auto' ? following : volume.size;
    const reshaped =
      this.follows !== (volume === 'auto') || size.some((side, axis) => side !== this.size[axis]);
    this.fixed = volume;
    this.size = size;
    return reshaped;
  }

  /** Moves the flakes with a vessel. A fixed box whose centre is within `radius` then only sets where they start. */
  hold({ position, axes }: Placement, radius: number): void {
    this.origin = position;
    this.axes = axes;
    const { fixed } = this;
    const { center, size } = fixed !== 'auto' && length(fixed.center) < radius ? fixed : NO_BOX;
    this.uniforms.write({
      size,
      lead: center,
      originFromEye: subtract(position, this.view.eye),
      worldFromVolume: matrixOf({ axes }),
    });
  }

  /**
   * Moves the volume with the camera, or to its fixed box. Kernels shift the flakes back, so they stay put in
   * the world.
   */
  place(eyeVelocity: Vec3 = [0, 0, 0]): void {
    const { size, view } = this;
    const origin = this.fixed === 'auto' ? view.eye : this.fixed.center;
    this.origin = origin;
    const leadShare = this.evenSpan ? 1 : LEAD;
    this.lead = perAxis((axis) => (this.follows ? view.forward[axis] * size[axis] * leadShare : 0));
    const centerShare = perAxis((axis) => this.lead[axis] / size[axis]);
    this.uniforms.write({
      size,
      inverseSize: size.map((side) => 1 / side),
      lead: this.lead,
      centerShare,
      cornerShare: centerShare.map((share) => share - 0.5),
      eyeVelocity,
      originFromEye: subtract(origin, view.eye),
    });
    if (this.follows) this.placeShells();
  }

  private placeShells(): void {
    const even = { share: 1, sizeScale: this.evenSpan / TRUE_SIZE_SPAN, opacity: MIDDLE.opacity };
    const ofRuns = KINDS_OF_RUNS.flatMap((nested) => {
      const kind = this.evenSpan ? even : nested;
      const size = scale(this.size, kind.share);
      return [
        [...scale(this.lead, kind.share), kind.sizeScale],
        [...size, kind.opacity],
        [...size.map((side) => 1 / side), Number(kind === INNER)],
      ].flat();
    });
    this.shells.write({ ofRuns });
  }
}
