// The roles that a user's file can have in a scene, as the app lists them.
import { keyOf, type Load } from '../core/files/document.ts';
import type { Hints, Slot } from '../core/files/hints.ts';

export interface FileRole {
  label: string;
  /** Describes the files that suit the role. */
  takes: string;
  slot: Slot;
  /** Tell apart the roles that share a slot. */
  hints?: Hints;
}

export const FILE_ROLES: FileRole[] = [
  { label: 'Scene', takes: 'the file that Save scene makes', slot: 'scene' },
  { label: 'Heightmap', takes: 'an image, GeoTIFF, EXR, .hgt, .asc, .xyz or .r16', slot: 'heightmap' },
  { label: 'Sky', takes: 'a panorama, a cross or six cube faces', slot: 'sky' },
  { label: 'Vehicle', takes: 'glTF, GLB, OBJ or STL, or a zip of one', slot: 'vehicle' },
  { label: 'Scenery', takes: 'houses, trees or bridges to stand in the snow', slot: 'scenery' },
  { label: 'Figurine', takes: 'a model to stand in the globe', slot: 'figurine' },
  { label: 'Base', takes: 'a model for the globe to stand on', slot: 'base' },
  { label: 'Backdrop', takes: "the postcard's picture", slot: 'backdrop' },
  { label: 'Sprite', takes: 'the shape of a flake or a particle', slot: 'sprite' },
  { label: 'Brush', takes: 'the pattern that tyres and fingers press', slot: 'brush' },
  { label: 'Colour map', takes: "the snow's tint, tiled", slot: 'surface', hints: { map: 'color' } },
  { label: 'Specular map', takes: 'where the snow shines', slot: 'surface', hints: { map: 'specular' } },
  { label: 'Normal map', takes: "the snow's bumps", slot: 'surface', hints: { map: 'normal' } },
];

const MODEL_SLOTS: Slot[] = ['scenery', 'vehicle', 'figurine', 'base'];

export const isModel = ({ slot }: Pick<FileRole, 'slot'>): boolean => MODEL_SLOTS.includes(slot);

export const roleOf = (load: Load): FileRole =>
  FILE_ROLES.find(
    ({ slot, hints }) => slot === load.slot && (!hints || keyOf({ slot: load.slot, hints }) === keyOf(load)),
  ) as FileRole;

/** What a load is called in a list. */
export const titleOf = ({ hints, files }: Load): string => hints.name || (files[0]?.name ?? '');
