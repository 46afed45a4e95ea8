// Detects a file's format from its content, and failing that from its extension.
import { baseNameOf, type UserFile } from './file.ts';
import { foreignFormatOf } from './foreign.ts';
import { decodeText } from './text.ts';

/** So many of a file's first bytes are enough to detect its format. */
export const TELLING_BYTES = 65_536;

/** Each kind, what to call it, and how it starts: as bytes, or as text in any encoding. */
const KINDS = {
  png: { label: 'a PNG image', bytes: /^\x89PNG/ },
  jpeg: { label: 'a JPEG image', bytes: /^\xff\xd8\xff/ },
  webp: { label: 'a WebP image', bytes: /^RIFF.{4}WEBP/s },
  bitmap: { label: 'an image', bytes: /^(GIF8|BM.{6}\0\0|.{4}ftypavi[fs])/s },
  radiance: { label: 'a Radiance image', bytes: /^#\?(RADIANCE|RGBE)/ },
  exr: { label: 'an EXR image', bytes: /^v\/1\cA/ },
  tiff: { label: 'a TIFF image', bytes: /^(II[*+]\0|MM\0[*+])/ },
  zip: { label: 'a zip', bytes: /^PK(\cC\cD|\cE\cF)/ },
  glb: { label: 'a glTF model', bytes: /^glTF/ },
  svg: { label: 'an SVG image', text: /^\s*<(?!!doctype html|html).*?(?<=<)svg[\s>]/is },
  tileset: { label: 'the index of a set of 3D Tiles', text: /^\s*\{.*?"geometricError"\s*:/s },
  gltf: { label: 'a glTF model', text: /^\s*\{.*?"(asset|accessors|bufferViews|meshes|nodes|buffers)"\s*:/s },
  json: { label: 'JSON', text: /^\s*[{[/]/ },
  asc: {
    label: 'an Esri grid',
    text: /^\s*(ncols|nrows|[xy]llc(orner|enter)|cellsize|nodata_value)[\s:=]+[-+\d]/i,
  },
  stl: { label: 'an STL model', text: /^\s*solid\b.{0,999}?\bfacet\b/is },
  obj: { label: 'an OBJ model', text: /^[ \t]*(v[ \t]+[-+.\d]|mtllib[ \t])/im },
} satisfies Record<string, { label: string; bytes?: RegExp; text?: RegExp }>;

/** Those with no signature, which their names and lengths tell. */
const HEADERLESS_KINDS = { hgt: 'an SRTM tile', raw: 'a raw heightmap', xyz: 'an XYZ grid' };

export type Kind = keyof typeof KINDS | keyof typeof HEADERLESS_KINDS;

export const IMAGE_KINDS: (Kind | undefined)[] = ['png', 'jpeg', 'webp', 'bitmap', 'svg'];
export const MODEL_KINDS: (Kind | undefined)[] = ['glb', 'gltf', 'obj', 'stl'];
export const GRID_KINDS: (Kind | undefined)[] = ['tiff', 'asc', 'xyz', 'hgt', 'raw'];
export const HIGH_RANGE_KINDS: (Kind | undefined)[] = ['radiance', 'exr'];

/** A binary STL starts with 80 bytes of any text, `solid` too, and then the count of its triangles. */
const STL_COUNT_OFFSET = 80;
export const STL_HEADER_BYTES = 84;
export const STL_FACET_BYTES = 50;

/** The triangles that a binary STL file says it has, or −1 if it is too short to say. */
export function facetsIn(bytes: Uint8Array): number {
  if (bytes.length < STL_HEADER_BYTES) return -1;
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(STL_COUNT_OFFSET, true);
}

/** The size in bytes that a binary STL with this header must have. */
export const binaryStlSizeOf = (bytes: Uint8Array): number =>
  STL_HEADER_BYTES + STL_FACET_BYTES * facetsIn(bytes);

/** Whether, after at most three lines of titles, the text has four lines of three or more numbers. */
function startsAsXyz(text: string): boolean {
  const lines = text
    .slice(0, 2000)
    .split(/[\r\n]+/)
    .slice(0, 12);
  const isPoint = (line: string): boolean =>
    /^[-+\d.,;"e\s]+$/i.test(line) && (line.match(/[-+\d.e]+/gi)?.length ?? 0) >= 3;
  const first = lines.findIndex(isPoint);
  return first >= 0 && first < 4 && lines.slice(first, first + 4).filter(isPoint).length === 4;
}

/** `size` is the whole file's, if `bytes` are only its first. */
export function kindOf({ bytes, name }: UserFile, size = bytes.length): Kind | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  const kinds = Object.entries(KINDS) as [Kind, { bytes?: RegExp; text?: RegExp }][];
  const [bySignature] = kinds.find(([, signs]) => signs.bytes?.test(start)) ?? [];
  if (bySignature) return bySignature;
  const extension = baseNameOf(name).split('.').at(-1);
  if (extension === 'hgt') return 'hgt';
  if (extension === 'raw' || extension === 'r16') return 'raw';
  if (size === binaryStlSizeOf(bytes)) return 'stl';
  const decoded = decodeText(bytes.subarray(0, TELLING_BYTES));
  // A model's buffer may by chance hold what looks like a line of OBJ.
  const hasControlCharacters = /[^\P{Cc}\s]/u.test(decoded.slice(0, 200));
  const text = hasControlCharacters ? '' : decoded;
  const [byText] = kinds.find(([, signs]) => signs.text?.test(text)) ?? [];
  if (byText) return byText;
  if (extension === 'stl') return 'stl';
  return text && (extension === 'xyz' || startsAsXyz(text)) ? 'xyz' : undefined;
}

function labelOf(kind: Kind): string {
  return kind === 'hgt' || kind === 'raw' || kind === 'xyz' ? HEADERLESS_KINDS[kind] : KINDS[kind].label;
}

/** The message for a file of the wrong kind, to follow its name. It ends with `advice`, unless a foreign format has its own. */
export function notA(wanted: string, file: UserFile, advice: string): string {
  const kind = kindOf(file);
  const foreign = !kind && foreignFormatOf(file);
  if (foreign) return foreign;
  const actual = kind ? `, but ${labelOf(kind)}` : '';
  return `is not ${wanted}${actual}. ${advice}`;
}
