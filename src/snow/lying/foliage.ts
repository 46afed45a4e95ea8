// Exporters often mark a whole house as alpha-tested, so leaves are told from walls by their texture's transparency.

/** The texture of foliage has more than this share of clear texels. */
export const FOLIAGE_CLEAR_SHARE = 0.15;
/** A texel is clear if its alpha byte is below this. */
const ALPHA_CUTOFF = 128;

/** The share of an 8-bit RGBA image's texels that are clear. */
export function clearShareOf(texels: ArrayLike<number>): number {
  let clear = 0;
  for (let alpha = 3; alpha < texels.length; alpha += 4) {
    clear += Number((texels[alpha] as number) < ALPHA_CUTOFF);
  }
  return (4 * clear) / texels.length;
}
