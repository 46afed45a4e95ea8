// Reads the atlas of built-in sprites, which sprites.wgsl paints in a grid of 2 × 2 cells.
import package::flakes::projection::THINNEST_RADIUS;

var sprites: texture_2d<f32>;

/// In pixels. A smaller sprite is drawn this large, and fainter.
const SMALLEST_RADIUS = 1.5 * THINNEST_RADIUS;
/// The mip level at which each sprite is one texel.
const MEAN_LEVEL = 8;

fn meanOfSprite(sprite: u32) -> f32 {
  return textureLoad(sprites, vec2u(sprite & 1u, u32(sprite > 1u)), MEAN_LEVEL).r;
}

/// A typical value of a sprite's visible texels when it is only two pixels wide. It picks a speck's palette colour.
fn typicalValueOfSprite(sprite: u32) -> f32 {
  // Soft, flame, smoke and disc.
  const VALUES = vec4f(0.445, 0.333, 0.315, 0.69);
  return VALUES[min(sprite, 3u)];
}
