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
 * At night. The tone curve turns any bright light but a red one yellow, and dim red is mauve beside the night's blue.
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
/** The hollow that it has melted, and the seconds after which that is cleared of new snow. */
const HOLLOW = { from: [0, 0], to: [0, 0], radius: 1.25, depth: 0.16, roundness: 0.45 } as const;
const CLEARING_TIME = 2;
/** Bearings in degrees and ranges in metres; and for firs, heights. */
const SEATS = [
  [205, 2.1],
  [318, 2.2],
] as const;
export const FIRS = [
  [188, 6.6, 6],
  [214, 6.8, 7.5],
  [236, 9, 9],
  [256, 6.6, 4.2],
  [277, 11, 8],
  [296, 7.2, 7],
  [319, 6.4, 5.2],
  [341, 8, 8.5],
  [12, 8, 7],
  [48, 9.5, 8],
  [135, 9.5, 8],
  [163, 8.5, 9],
] as const;

/** From −1 to 1: waves of unrelated periods, as flames pulse a few times a second. */
const flicker = (time: number): number =>
  [7.3, 12.9, 23.1].reduce((sum, rate, index) => sum + Math.sin(rate * time) / (index + 2), 0);

/** The camp rides the snow in steps of 4 mm, since each move has its shadows drawn again. */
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
      seat: SEATS.map(([bearing, range]) => {
        const [x, , z] = scale(direction(radians(bearing)), range);
        return {
          position: [x, inSteps(this.terrain.surfaceAt(x, z)), z],
          axes: axesOf(direction(radians(bearing + 90))),
        };
      }),
    };
  }

  private get hearth(): Vec3 {
    return [
      0,
      inSteps(this.terrain.surfaceAt(0, 0) - Math.min(0.75 * HOLLOW.depth, this.terrain.depthAt(0, 0))),
      0,
    ];
  }

  /** The strokes that keep its hollow open, and at first the footprints of whoever lit it. */
  melt(dt: number): Stroke[] {
    this.sinceCleared += dt;
    if (this.sinceCleared < CLEARING_TIME) return [];
    const trodden = this.sinceCleared === Infinity ? footprints() : [];
    this.sinceCleared = 0;
    return [HOLLOW, ...trodden];
  }

  /** Makes it flicker, and returns its light, its heat and the bulk of its camp. */
  burn({ time }: Frame, night: number): Prop {
    const { hearth } = this;
    const strength = 1 + 0.22 * flicker(time);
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
