// Files of any size, for timing their loads.
import { type Accessor, Document, NodeIO } from '@gltf-transform/core';
import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { encode } from 'fast-png';
import type { Slot } from '../../src/core/files/hints.ts';
import { downloaded, exr, geotiff } from './formats.ts';

export interface LargeFile {
  slot: Slot;
  /** What it holds at the usual size. */
  label: string;
  /** For a format that only its name tells. */
  name?: string;
  /** `scale` multiplies its pixels or its triangles. */
  make(scale: number): Uint8Array | Promise<Uint8Array>;
}

const wave = (x: number, y: number): number =>
  0.5 + 0.25 * Math.sin(x / 37) + 0.25 * Math.sin(y / 23 + x / 91);
const sideFor = (usual: number, scale: number): number => Math.round(usual * Math.sqrt(scale));

function png(side: number, depth: 8 | 16, channels: number): Uint8Array {
  const data = new (depth === 16 ? Uint16Array : Uint8Array)(side * side * channels);
  for (let at = 0; at < data.length; at++)
    data[at] = (2 ** depth - 1) * wave((at / channels) % side, at / channels / side);
  return encode({ width: side, height: side, depth, channels, data }, { zlib: { level: 1 } });
}

const land = (side: number): Uint8Array =>
  geotiff(side, side, (x, y) => 300 * wave(x, y), { tile: 256, cell: [5, 5] });

function radiance(height: number): Uint8Array {
  const pixels = Buffer.alloc(8 * height * height).map((_, at) =>
    at % 4 === 3 ? 129 : 128 + 127 * wave(at / 4, at / 8 / height),
  );
  return Buffer.concat([Buffer.from(`#?RADIANCE\n\n-Y ${height} +X ${2 * height}\n`), pixels]);
}

function grid(side: number): { positions: number[][]; quads: number[][] } {
  const positions = Array.from({ length: side * side }, (_, at) => [
    at % side,
    40 * wave(at % side, at / side),
    Math.floor(at / side),
  ]);
  const firsts = [...positions.keys()].filter((at) => at % side < side - 1 && at < side * (side - 1));
  return { positions, quads: firsts.map((at) => [at, at + side, at + side + 1, at + 1]) };
}

function obj(side: number): Uint8Array {
  const { positions, quads } = grid(side);
  const lines = [
    ...positions.map((point) => `v ${point.map((part) => part.toFixed(3)).join(' ')}`),
    ...quads.map((quad) => `f ${quad.map((at) => at + 1).join(' ')}`),
  ];
  return Buffer.from(lines.join('\n'));
}

export async function gridGlb(side: number, withDraco = false): Promise<Uint8Array> {
  const { positions, quads } = grid(side);
  const document = new Document();
  const buffer = document.createBuffer();
  const vectors = (values: number[][]): Accessor =>
    document.createAccessor('', buffer).setType('VEC3').setArray(Float32Array.from(values.flat()));
  const corners = Uint32Array.from(quads.flatMap(([a = 0, b = 0, c = 0, d = 0]) => [a, b, c, a, c, d]));
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', vectors(positions))
    .setAttribute('NORMAL', vectors(positions.map(() => [0, 1, 0])))
    .setIndices(document.createAccessor('', buffer).setArray(corners));
  document
    .createScene()
    .addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
  if (!withDraco) return new NodeIO().writeBinary(document);
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  return new NodeIO()
    .registerExtensions([KHRDracoMeshCompression])
    .registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule() })
    .writeBinary(document);
}

export const LARGE_FILES: LargeFile[] = [
  { slot: 'heightmap', label: '16-bit PNG, 1024²', make: (scale) => png(sideFor(1024, scale), 16, 1) },
  {
    slot: 'heightmap',
    label: 'GeoTIFF, 1024² floats in deflated tiles',
    make: (scale) => land(sideFor(1024, scale)),
  },
  {
    slot: 'heightmap',
    label: 'the same in a zip',
    make: (scale) => downloaded({ 'land.tif': land(sideFor(1024, scale)) }),
  },
  {
    slot: 'sky',
    label: 'EXR, 1024 × 512',
    make: (scale) => exr(2 * sideFor(512, scale), sideFor(512, scale), wave),
  },
  { slot: 'backdrop', label: 'PNG, 2048²', make: (scale) => png(sideFor(2048, scale), 8, 3) },
  { slot: 'sky', label: 'Radiance, 2048 × 1024', make: (scale) => radiance(sideFor(1024, scale)) },
  { slot: 'figurine', label: 'OBJ, 100,000 triangles', make: (scale) => obj(sideFor(224, scale)) },
  { slot: 'figurine', label: 'GLB, 100,000 triangles', make: (scale) => gridGlb(sideFor(224, scale)) },
];

function r16(side: number): Uint8Array {
  const heights = new Uint16Array(side * side).map(
    (_, at) => 65_535 * wave(at % side, Math.floor(at / side)),
  );
  return new Uint8Array(heights.buffer);
}

function stl(side: number): Uint8Array {
  const { positions, quads } = grid(side);
  const bytes = Buffer.alloc(84 + 100 * quads.length);
  bytes.writeUInt32LE(2 * quads.length, 80);
  for (const [index, [a = 0, b = 0, c = 0, d = 0]] of quads.entries()) {
    for (const [corner, point] of [a, b, c, a, c, d].entries()) {
      const start = 96 + 100 * index + 50 * Math.floor(corner / 3) + 12 * (corner % 3);
      for (const [axis, value] of positions[point]?.entries() ?? [])
        bytes.writeFloatLE(value, start + 4 * axis);
    }
  }
  return bytes;
}

/** As large as the limits allow, or as such files come. */
export const LARGEST_FILES: LargeFile[] = [
  { slot: 'heightmap', label: '.r16, 8192²', name: 'land.r16', make: (scale) => r16(sideFor(8192, scale)) },
  {
    slot: 'sky',
    label: 'EXR, 4096 × 2048',
    make: (scale) => exr(2 * sideFor(2048, scale), sideFor(2048, scale), wave),
  },
  { slot: 'sky', label: 'PNG, 8192²', make: (scale) => png(sideFor(8192, scale), 8, 1) },
  { slot: 'figurine', label: 'GLB, 2 million triangles', make: (scale) => gridGlb(sideFor(1000, scale)) },
  { slot: 'base', label: 'the same with Draco', make: (scale) => gridGlb(sideFor(1000, scale), true) },
  { slot: 'scenery', label: 'the same GLB as scenery', make: (scale) => gridGlb(sideFor(1000, scale)) },
  { slot: 'vehicle', label: 'the same GLB as a car', make: (scale) => gridGlb(sideFor(1000, scale)) },
  { slot: 'figurine', label: 'OBJ, 2 million triangles', make: (scale) => obj(sideFor(1000, scale)) },
  { slot: 'figurine', label: 'STL, 2 million triangles', make: (scale) => stl(sideFor(1000, scale)) },
];
