import { isTree } from '../core/options/merge.ts';
import { lampInView, placeInView } from './placing.ts';
import type { Workbench } from './workbench.ts';

/** In metres: the room that a new emitter, and the ground under a new cloud, are given in the picture. */
const EMITTER_SIZE = [1, 3, 1] as const;
const CLOUD_SIZE = [6, 8, 6] as const;

/**
 * The pane adds a lamp, an emitter or a cloud as `{}` at the end of its list. This gives such an item a
 * position in view.
 */
export function withNewItemInView({ snow, editor }: Workbench, path: string, value: unknown): unknown {
  if (!Array.isArray(value)) return value;
  const added: unknown = value.at(-1);
  if (!isTree(added) || Object.keys(added).length > 0) return value;
  const { outlook } = editor;
  const { lights, camera } = snow.options;
  if (path === 'lights') {
    const lamps = lights.map(({ position }) => position);
    return value.with(-1, { position: lampInView(outlook, lamps, camera.target) });
  }
  if (!outlook.terrain) return value;
  if (path === 'emitters') {
    const { x, z } = placeInView(outlook, EMITTER_SIZE);
    return value.with(-1, { position: [x, 0, z] });
  }
  const { x, z } = placeInView(outlook, CLOUD_SIZE);
  return value.with(-1, { place: [x, z] });
}
