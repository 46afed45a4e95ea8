// The air over a web page. Lengths are CSS pixels from the overlay's top left corner, and y points down.

struct Air {
  /// In seconds.
  dt: f32,
  /// Both run from 0 to 1 and wrap. All that they drive makes whole cycles in that period, so nothing jumps.
  clock: f32,
  spinClock: f32,
  salt: u32,
  count: u32,
  /// Flakes from this index on have no position yet.
  firstNew: u32,
  /// The size of what is seen.
  view: vec2f,
  /// The size of the slightly larger area that flakes wrap in.
  field: vec2f,
  /// The factor by which the field has grown in this step.
  stretch: vec2f,
  pixelRatio: f32,
  /// Of the farthest flakes and of the nearest.
  size: vec2f,
  opacity: vec2f,
  /// Across and down, in units of a flake's own pace.
  drift: vec2f,
  turbulence: f32,
  /// How far the page moved under the overlay in this step.
  scrolled: vec2f,
  /// How far the overlay moved over the screen in this step.
  carried: vec2f,
  /// The pointer's path in this step, and the velocity of the air that it drags along.
  pointerFrom: vec2f,
  pointer: vec2f,
  stir: vec2f,
  /// As the page's own colours are: sRGB-encoded.
  color: vec4f,
  /// How many of the user's images replace the crystals.
  images: u32,
  /// How many ledges there are.
  ledges: u32,
  /// 1 while flakes that leave do not come back.
  ending: f32,
}

var<uniform> air: Air;
