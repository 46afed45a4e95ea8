// Knows a file by its content.
import { decodeText } from './text.ts';

/** So many of a file's first bytes are enough. */
export const TELLING_BYTES = 65_536;

/** Each kind, what to call it, and how it starts: as bytes, or as text in any encoding. */
const KINDS = {
  png: { label: 'a PNG image', bytes: /^\x89PNG/ },
  jpeg: { label: 'a JPEG image', bytes: /^\xff\xd8\xff/ },
  webp: { label: 'a WebP image', bytes: /^RIFF.{4}WEBP/s },
  bitmap: { label: 'an image', bytes: /^(GIF8|BM.{6}\0\0|.{4}ftypavi[fs])/s },
  radiance: { label: 'a Radiance image', bytes: /^#\?(RADIANCE|RGBE)/ },
  glb: { label: 'a glTF model', bytes: /^glTF/ },
  svg: { label: 'an SVG image', text: /^\s*<(?!!doctype html|html).*?(?<=<)svg[\s>]/is },
  gltf: { label: 'a glTF model', text: /^\s*\{.*?"(asset|accessors|bufferViews|meshes|nodes|buffers)"\s*:/s },
  json: { label: 'JSON', text: /^\s*[{[/]/ },
  obj: { label: 'an OBJ model', text: /^[ \t]*(v[ \t]+[-+.\d]|mtllib[ \t])/im },
} satisfies Record<string, { label: string; bytes?: RegExp; text?: RegExp }>;

type Kind = keyof typeof KINDS;

export const IMAGE_KINDS: (Kind | undefined)[] = ['png', 'jpeg', 'webp', 'bitmap', 'svg'];
export const MODEL_KINDS: (Kind | undefined)[] = ['glb', 'gltf', 'obj'];

export function kindOf(bytes: Uint8Array): Kind | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  const decoded = decodeText(bytes.subarray(0, TELLING_BYTES));
  // A model's buffer may by chance hold what looks like a line of OBJ.
  const text = /[^\P{Cc}\s]/u.test(decoded.slice(0, 200)) ? '' : decoded;
  const matches = (kind: Kind): boolean => {
    const signs = KINDS[kind];
    return 'bytes' in signs ? signs.bytes.test(start) : signs.text.test(text);
  };
  return (Object.keys(KINDS) as Kind[]).find(matches);
}

/** The words for a file of the wrong kind, to follow its name. */
export function notA(wanted: string, bytes: Uint8Array): string {
  const kind = kindOf(bytes);
  return `is not ${wanted}${kind ? `, but ${KINDS[kind].label}` : ''}.`;
}
