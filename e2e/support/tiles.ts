// Small heightmap files, built from a function of column and row.
import { encode } from 'fast-png';

function png(side, channels, depth, pixel) {
  const samples = Array.from({ length: side * side }, (_, at) =>
    pixel(at % side, Math.floor(at / side)),
  ).flat();
  const data = (depth === 16 ? Uint16Array : Uint8Array).from(samples);
  return encode({ width: side, height: side, channels, depth, data });
}

const threeBytes = (value) => [value >> 16, (value >> 8) & 255, value & 255];

export const greyPng = (side, share) => png(side, 1, 16, (x, y) => [Math.round(share(x, y) * 65535)]);
export const colourPng = (side, rgb) => png(side, 3, 8, rgb);
export const terrariumPng = (side, metres) =>
  colourPng(side, (x, y) => threeBytes(Math.round((metres(x, y) + 32768) * 256)));
export const terrainRgbPng = (side, metres) =>
  colourPng(side, (x, y) => threeBytes(Math.round((metres(x, y) + 10000) * 10)));
