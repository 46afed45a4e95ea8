import { isTree } from '../core/options/merge.ts';
import { lampInView, placeInView } from './placing.ts';
import type { Workbench } from './workbench.ts';

/** In metres: the room that a new emitter, and the ground under a new cloud, are given in the picture. */
const EMITTER_SIZE = [1, 3, 1] as const;
const CLOUD_SIZE = [6, 8, 6] as const;

/** If an option's value is a list with a blank item added, gives that a place where the camera shows it. */
export function withNewItemInView({ snow, editor }: Workbench, path: string, value: unknown): unknown {
  const added: unknown = Array.isArray(value) && value.at(-1);
  if (!isTree(added) || Object.keys(added).length > 0) return value;
  const { outlook } = editor;
  const { lights, camera } = snow.options;
  const ending = (item: object): unknown[] => (value as unknown[]).with(-1, item);
  if (path === 'lights') {
    const lamps = lights.map(({ position }) => position);
    return ending({ position: lampInView(outlook, lamps, camera.target) });
  }
  if (!outlook.terrain) return value;
  const { x, z } = placeInView(outlook, path === 'emitters' ? EMITTER_SIZE : CLOUD_SIZE);
  return ending(path === 'emitters' ? { position: [x, 0, z] } : { place: [x, z] });
}
