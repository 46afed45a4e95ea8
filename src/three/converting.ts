// Converts options from the host's units and axes to metres with y up (`…In`), and readings back (`…Out`).
import { perAxis, type Vec3 } from '../core/math.ts';
import type { Emitter } from '../core/options/emitter.ts';
import type { Field, Group } from '../core/options/fields.ts';
import { isField } from '../core/options/fields.ts';
import type { FlakeReading, GroundReading } from '../core/readings.ts';
import { type SceneSettings, type ThreeSnowSettings, threeSchema } from './options.ts';
import { Space } from './space.ts';

function velocitiesIn(
  { velocityMin, velocityMax }: Emitter,
  space: Space,
): Pick<Emitter, 'velocityMin' | 'velocityMax'> {
  const fromMin = space.vectorIn(velocityMin);
  const fromMax = space.vectorIn(velocityMax);
  // With z up, the host's y becomes −z, so the two ends of that range swap.
  const isNegated = (axis: number): boolean => space.up === 'z' && axis === 2;
  return {
    velocityMin: perAxis((axis) => (isNegated(axis) ? fromMax : fromMin)[axis]),
    velocityMax: perAxis((axis) => (isNegated(axis) ? fromMin : fromMax)[axis]),
  };
}

function emitterIn(emitter: Emitter, space: Space): Emitter {
  return {
    ...emitter,
    ...velocitiesIn(emitter, space),
    position: space.placeIn(emitter.position),
    direction: space.vectorIn(emitter.direction),
    acceleration: space.vectorIn(emitter.acceleration),
    extent: space.sidesIn(emitter.extent),
    bounds: space.sidesIn(emitter.bounds),
    attractors: emitter.attractors.map((attractor) => ({
      ...attractor,
      position: space.placeIn(attractor.position),
    })),
    vortices: emitter.vortices.map((vortex) => ({
      ...vortex,
      position: space.placeIn(vortex.position),
      axis: space.vectorIn(vortex.axis),
    })),
  };
}

export function settingsIn(settings: ThreeSnowSettings, space: Space): SceneSettings {
  const { unit: _unit, up: _up, quality: _quality, flakes, emitters, ...rest } = settings;
  const { volume } = flakes;
  return {
    ...rest,
    flakes: {
      ...flakes,
      volume:
        volume === 'auto'
          ? volume
          : { center: space.placeIn(volume.center), size: space.sidesIn(volume.size) },
    },
    emitters: emitters.map((emitter) => emitterIn(emitter, space)),
  };
}

/** Swaps y and z in each default vector. No sign need change, since every default is alike along the two horizontal axes. */
function withZUp(group: Group): Group {
  const turned = (field: Field): Field => {
    const { control } = field;
    if (control.kind === 'list') return { ...field, control: { ...control, item: withZUp(control.item) } };
    const isVector = control.kind === 'vector' && control.length === 3;
    return isVector ? { ...field, default: new Space(1, 'z').sidesIn(field.default as Vec3) } : field;
  };
  return Object.fromEntries(
    Object.entries(group).map(([name, node]) => [name, isField(node) ? turned(node) : withZUp(node)]),
  );
}

/** By default an emitter fires upward, whichever axis that is. */
export const schemaFor = ({ up }: Space): Group => (up === 'z' ? withZUp(threeSchema) : threeSchema);

function convertEach(triples: Float32Array, convert: (triple: Vec3) => Vec3): void {
  for (let at = 0; at < triples.length; at += 3) {
    triples.set(convert(perAxis((axis) => triples[at + axis] as number)), at);
  }
}

export function flakesOut(reading: FlakeReading, space: Space): FlakeReading {
  if (space.equals(new Space())) return reading;
  convertEach(reading.position, (place) => space.placeOut(place));
  convertEach(reading.velocity, (velocity) => space.vectorOut(velocity));
  return reading;
}

export const groundOut = (reading: GroundReading, { unit }: Space): GroundReading => ({
  ...reading,
  terrain: reading.terrain.map((metres) => metres / unit),
});
