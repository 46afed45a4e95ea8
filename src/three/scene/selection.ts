import type { Area } from '../../core/window.ts';
import { type Box, emptyBox, include, overlap, widthOf } from '../../snow/lying/box.ts';
import type { Body } from './body.ts';

/** A mesh to draw, and the indices of the wanted instances if it has any. */
export interface Part {
  body: Body;
  indices?: number[];
}

export const EVERYWHERE: Area = { minX: -Infinity, minZ: -Infinity, maxX: Infinity, maxZ: Infinity };

/** The parts of the wanted bodies that overlap an area and are at least `narrowest` metres wide. */
export function partsWithin(
  bodies: Iterable<Body>,
  isWanted: (body: Body) => boolean,
  area: Area,
  narrowest: number,
): { parts: Part[]; bounds: Box } {
  const parts: Part[] = [];
  const bounds = emptyBox();
  for (const body of bodies) {
    const { box, instances, leavesPrints } = body;
    if (!isWanted(body)) continue;
    if (instances) {
      // The body's box leaves out moving instances, which matter if they leave prints.
      const isNear = leavesPrints || overlap(box, area);
      const indices = isNear ? instances.within(area, narrowest, leavesPrints, bounds) : [];
      if (indices.length > 0) parts.push({ body, indices });
    } else if (overlap(box, area) && widthOf(box) >= narrowest) {
      parts.push({ body });
      include(bounds, box);
    }
  }
  return { parts, bounds };
}
