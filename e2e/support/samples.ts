// Small files of each kind that users bring.
import { crc32, deflateSync } from 'node:zlib';
import { Document, NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer/encoder';

export const utf8 = (text) => new TextEncoder().encode(text);

/** A text as editors save it: with a byte-order mark, in UTF-16 of either order, with CRLF or CR. */
export function savings(text) {
  const wide = (marked) => Buffer.from(marked, 'utf16le');
  const windows = text.replaceAll('\n', '\r\n');
  const all = [
    utf8(`\ufeff${text}`),
    utf8(windows),
    wide(`\ufeff${windows}`),
    wide(`\ufeff${text}`).swap16(),
    wide(text),
    utf8(text.replaceAll('\n', '\r')),
  ];
  return all.map((bytes) => Uint8Array.from(bytes));
}

const word = (value) => Buffer.from([value >>> 24, value >> 16, value >> 8, value]);
function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}

/** Each row takes the next of the five filters. */
function filtered(rows, step) {
  return rows.flatMap((row, y) => [
    y % 5,
    ...row.map((byte, at) => {
      const [left, up, corner] = [row[at - step] ?? 0, rows[y - 1]?.[at] ?? 0, rows[y - 1]?.[at - step] ?? 0];
      const [nearest] = [left, up, corner].sort(
        (a, b) => Math.abs(left + up - corner - a) - Math.abs(left + up - corner - b),
      );
      return byte - [0, left, up, (left + up) >> 1, nearest][y % 5];
    }),
  ]);
}

/** A grey picture in any of PNG's colour types, whose alpha, if it has any, is zero. */
export function anyPng({ width, height, type, depth, interlaced, sample, claimed = [width, height] }) {
  const channels = { 0: [1], 2: [1, 1, 1], 3: [1], 4: [1, 0], 6: [1, 1, 1, 0] }[type];
  const pattern = [
    '16462646',
    '77777777',
    '56565656',
    '77777777',
    '36463646',
    '77777777',
    '56565656',
    '77777777',
  ];
  const passes = [...(interlaced ? '1234567' : '0')].map((pass) =>
    Array.from({ length: height }, (_, y) => {
      const columns = Array.from({ length: width }, (_, x) => x).filter(
        (x) => !interlaced || pattern[y % 8][x % 8] === pass,
      );
      const bits = columns
        .flatMap((x) => channels.map((on) => (on * sample(x, y)).toString(2).padStart(depth, '0')))
        .join('');
      return (bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
    }).filter((row) => row.length > 0),
  );
  const palette = Array.from(
    { length: 3 * 2 ** Math.min(depth, 8) },
    (_, at) => (255 * Math.floor(at / 3)) / (2 ** depth - 1),
  );
  return Uint8Array.from(
    Buffer.concat([
      Buffer.from('89504e470d0a1a0a', 'hex'),
      chunk('IHDR', [...claimed.flatMap((side) => [...word(side)]), depth, type, 0, 0, interlaced ? 1 : 0]),
      chunk(type === 3 ? 'PLTE' : 'prVt', palette),
      chunk(
        'IDAT',
        deflateSync(
          Buffer.from(passes.flatMap((rows) => filtered(rows, Math.ceil((channels.length * depth) / 8)))),
        ),
      ),
      chunk('IEND', []),
    ]),
  );
}

/** `light` gives linear red, green and blue. Packed rows hold a run of two, then single values. */
export function radiance(width, height, light, packed = true) {
  const rows = Array.from({ length: height }, (_, y) => {
    const pixels = Array.from({ length: width }, (_, x) => {
      const color = light(packed ? Math.max(x, 1) : x, y);
      const exponent = Math.floor(Math.log2(Math.max(...color))) + 1;
      return [...color.map((part) => Math.floor(part * 2 ** (8 - exponent))), exponent + 128];
    });
    const planes = [0, 1, 2, 3].flatMap((channel) => [
      130,
      pixels[0][channel],
      ...pixels.slice(2).flatMap((pixel) => [1, pixel[channel]]),
    ]);
    return Buffer.from(packed ? [2, 2, width >> 8, width & 255, ...planes] : pixels.flat());
  });
  return Uint8Array.from(
    Buffer.concat([utf8(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`), ...rows]),
  );
}

const CORNERS = Array.from({ length: 8 }, (_, at) => [at & 1, (at >> 1) & 1, at >> 2]);
const SIDES = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];

/** A unit cube of quads, with negative indices and no normals. */
export const CUBE_OBJ = `# cube\n${CORNERS.map((corner) => `v ${corner.join(' ')}\n`).join('')}${SIDES.map((side) => `f ${side.map((at) => at - 8).join(' ')}\n`).join('')}`;

/** A unit cube with no normals, under a mirroring node of size 2 × 1 × 4 and a parent that is raised by 5. Its texture runs along z. */
export async function boxGltf({ color = [1, 0, 0, 1], texture, compression, binary = true } = {}) {
  const document = new Document();
  const buffer = document.createBuffer().setURI('parts/box data.bin');
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const material = document.createMaterial().setBaseColorFactor(color).setMetallicFactor(0);
  if (texture)
    material.setBaseColorTexture(
      document.createTexture().setImage(texture).setMimeType('image/png').setURI('paint.png'),
    );
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.from(CORNERS.flat())))
    .setAttribute('TEXCOORD_0', accessor('VEC2', Float32Array.from(CORNERS.flatMap(([, y, z]) => [z, y]))))
    .setIndices(accessor('SCALAR', Uint16Array.from(SIDES.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]))))
    .setMaterial(material);
  const box = document
    .createNode()
    .setMesh(document.createMesh().addPrimitive(primitive))
    .setScale([-2, 1, 4]);
  document.createScene().addChild(document.createNode().setTranslation([0, 5, 0]).addChild(box));

  const Compression = { meshopt: EXTMeshoptCompression, draco: KHRDracoMeshCompression }[compression];
  const io = new NodeIO();
  if (Compression) {
    await MeshoptEncoder.ready;
    io.registerExtensions([Compression]).registerDependencies({
      'meshopt.encoder': MeshoptEncoder,
      'draco3d.encoder': await draco.createEncoderModule(),
    });
    document.createExtension(Compression).setRequired(true);
  }
  return binary ? io.writeBinary(document) : io.writeJSON(document);
}
