// The air over a web page. Lengths are CSS pixels from the overlay's top left corner, and y points down.

struct Air {
  /// In seconds.
  dt: f32,
  /// From 0 to 1. Rates are whole turns of these, so they wrap without a jump.
  clock: f32,
  spinClock: f32,
  salt: u32,
  /// Flakes in play, and the first of them that is not yet in the air.
  count: u32,
  firstNew: u32,
  /// What is seen; the slightly larger field that flakes wrap in; and how much that has just been stretched.
  view: vec2f,
  field: vec2f,
  stretch: vec2f,
  pixelRatio: f32,
  /// Of the farthest flakes and of the nearest.
  size: vec2f,
  opacity: vec2f,
  /// Across and down, in units of a flake's own pace.
  drift: vec2f,
  turbulence: f32,
  /// In this step: how far the page moved under the overlay, and how far the overlay moved over the screen.
  scrolled: vec2f,
  carried: vec2f,
  /// The pointer's path in this step, and the velocity of the air that it drags along.
  pointerFrom: vec2f,
  pointer: vec2f,
  stir: vec2f,
  /// As the page's own colours are: sRGB-encoded.
  color: vec4f,
  /// How many of the user's images replace the crystals.
  images: u32,
  ledges: u32,
  /// 1 while flakes that leave do not come back.
  ending: f32,
}

var<uniform> air: Air;
