import paintLayout from 'wgsl-struct:meshes/draw/Paint';
import { axesOf, type Placement, place } from '../../core/geometry.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { add, direction, mix, radians, scale, type Vec3 } from '../../core/math.ts';
import type { Stroke, Terrain } from '../../core/terrain.ts';
import type { Body, Light, Prop } from '../../core/world.ts';
import { footprints, SEAT } from './camp.ts';

/**
 * The fire's two lights, as at night.
 * The tone curve turns any bright light but a red one yellow, and dim red is mauve beside the night's blue.
 * So red embers light what is near, and the flames' yellower light is spread wide. Heights and radii are in metres.
 */
const FLAMES = { color: [5.2, 2.3, 0.2], height: 0.75, radius: 2.3 } as const;
const EMBERS = { color: [1.7, 0.27, 0.02], height: 0.3, radius: 0.5 } as const;
/** By day the eye is less sensitive, and the fire seems this share as bright. */
const FIRE_BY_DAY = 0.15;
/** In metres. */
const HEARTH_RADIUS = 0.6;
/** The lit snow all round softens firelight by this share. */
const FILL = 0.12;
/** The hollow that the fire has melted. */
const HOLLOW = { from: [0, 0], to: [0, 0], radius: 1.25, depth: 0.16, roundness: 0.45 } as const;
/** New snow is cleared from the hollow at this interval, in seconds. */
const CLEARING_TIME = 2;
/** The hearth lies this share of the hollow's depth below the snow's surface. */
const HEARTH_SINKING = 0.75;
/** The share by which the light flickers. */
const FLICKER = 0.22;
/** The angular frequencies of the flicker, in rad/s. They are unrelated, so that it does not repeat. */
const FLICKER_RATES = [7.3, 12.9, 23.1];
/** Each seat's bearing from the fire in degrees, and its range in metres. */
const SEATS = [
  { bearing: 205, range: 2.1 },
  { bearing: 318, range: 2.2 },
];

/** From about −1 to 1. Flames pulse a few times a second. */
const flicker = (time: number): number =>
  FLICKER_RATES.reduce((sum, rate, index) => sum + Math.sin(rate * time) / (index + 2), 0);

/** The camp follows the snow's height in steps of 4 mm, since each move has its shadow maps drawn again. */
const inSteps = (height: number): number => Math.round(250 * height) / 250;

/** The campfire at the origin: its light and heat, and where its camp stands. Its flames are emitters. */
export class Fire {
  readonly bindings: Bindings;
  private readonly paint: StructBuffer;
  private sinceCleared = Infinity;

  constructor(
    gpu: Gpu,
    private readonly terrain: Terrain,
  ) {
    this.paint = uniforms(gpu, paintLayout);
    this.bindings = { paint: this.paint.buffer };
  }

  get camp(): Record<'hearth' | 'seat', Placement[]> {
    return {
      hearth: [{ position: this.hearth, axes: axesOf([0, 0, 1]) }],
      seat: SEATS.map(({ bearing, range }) => {
        const [x, , z] = scale(direction(radians(bearing)), range);
        return {
          position: [x, inSteps(this.terrain.surfaceAt(x, z)), z],
          axes: axesOf(direction(radians(bearing + 90))),
        };
      }),
    };
  }

  private get hearth(): Vec3 {
    const sunk = Math.min(HEARTH_SINKING * HOLLOW.depth, this.terrain.depthAt(0, 0));
    return [0, inSteps(this.terrain.surfaceAt(0, 0) - sunk), 0];
  }

  /** The strokes that keep its hollow open, and at first the footprints of whoever lit it. */
  melt(dt: number): Stroke[] {
    this.sinceCleared += dt;
    if (this.sinceCleared < CLEARING_TIME) return [];
    const trodden = this.sinceCleared === Infinity ? footprints() : [];
    this.sinceCleared = 0;
    return [HOLLOW, ...trodden];
  }

  /** Makes it flicker, and returns its light, its heat and the capsules that stand for its camp. */
  burn({ time }: Frame, night: number): Prop {
    const { hearth } = this;
    const strength = 1 + FLICKER * flicker(time);
    const lightOf = ({ color, height, radius }: typeof FLAMES | typeof EMBERS): Light => ({
      position: add(hearth, [0, height, 0]),
      color: scale(color, strength * mix(FIRE_BY_DAY, 1, night)),
      radius,
      fill: FILL,
    });
    const seats = this.camp.seat.map(
      (seat): Body => ({
        start: place(seat, SEAT.start),
        end: place(seat, SEAT.end),
        radius: 1.15 * SEAT.radius,
        opacity: 0.7,
      }),
    );
    this.paint.write({ lampsLit: strength, shininess: 1 });
    return {
      lights: [{ ...lightOf(FLAMES), castsShadows: true }, lightOf(EMBERS)],
      bodies: [{ start: hearth, radius: HEARTH_RADIUS, opacity: 0.8, heat: 1 }, ...seats],
    };
  }
}
