// Reads the sprites that sprites.wgsl has painted, two by two.
import package::flakes::projection::THINNEST_RADIUS;

var sprites: texture_2d<f32>;

/// In pixels. A smaller sprite is drawn this large, and fainter.
const SMALLEST_RADIUS = 1.5 * THINNEST_RADIUS;
/// The mip level at which each is one texel.
const MEAN_LEVEL = 8;

fn meanOfSprite(sprite: u32) -> f32 {
  return textureLoad(sprites, vec2u(sprite & 1u, u32(sprite > 1u)), MEAN_LEVEL).r;
}
