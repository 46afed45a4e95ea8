// Exporters often mark a whole house as cut out, so it is a texture that tells leaves from walls.

/** The texture of foliage has more than this share of clear texels. */
export const FOLIAGE_CLEAR_SHARE = 0.15;

/** Of the texels of an RGBA image of bytes. */
export function clearShareOf(texels: ArrayLike<number>): number {
  let clear = 0;
  for (let alpha = 3; alpha < texels.length; alpha += 4) clear += Number((texels[alpha] as number) < 128);
  return (4 * clear) / texels.length;
}
