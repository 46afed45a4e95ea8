// A flake as a camera-facing quad: a disc from afar, and a spinning crystal or clump from near by.
import package::flakes::hiding::visibleAt;
import package::flakes::light::flakeColorIn;
import package::flakes::projection::{
  areaOverPi, coverage, Disc, discOf, exposureTimeOf, look, NEAREST_DEPTH, projected, Projection, reachOf, SHAPE_FILL,
  ViewedFlake, withinFillLimit,
};
import package::flakes::scenic::SCENIC;
import package::lib::hash::{hash, unitsFrom};
import package::lib::math::{heading, ramp, rotate};
import package::lib::screen::quadCorner;
import package::lib::view::{clipFromPixel, depthOf, inverseDepthOf, pixelOf, view};
import package::world::world::HAS_HOST;

/// Related values share a vector, to keep the varyings few.
struct Billboard {
  @builtin(position) pixel: vec4f,
  /// xy: pixels from the centre, before the streak stretches them. zw: the point on the shape, from -1 to 1.
  @location(0) offsets: vec4f,
  /// xyz: the radius, softness and opacity of its `Disc`. w: the flake's depth in metres.
  @location(1) @interpolate(flat, either) disc: vec4f,
  /// xy: the uv of its atlas cell's centre. z: the mip level. w: the weight of the shape against the smooth disc.
  @location(2) @interpolate(flat, either) shape: vec4f,
  @location(3) @interpolate(flat, either) color: vec3f,
  /// The second (xy) and third (zw) harmonics of its outline, as complex amplitudes.
  @location(4) @interpolate(flat, either) lobes: vec4f,
}

var crystals: texture_2d<f32>;
var linear: sampler;

/// Cells along each side of the crystal atlas.
const ATLAS_CELLS = 4.0;
/// The radius of a shape in the atlas, in texels.
const SHAPE_RADIUS = 64.0;
/// Coarser mip levels would mix neighbouring cells.
const COARSEST_MIP = 4.5;
/// The most that motion blur lengthens a billboard, as a factor.
const LONGEST_STRETCH = 12.0;
/// The range of speeds, in m/s, over which a sharp shape turns into a smear.
const SMEARING_SPEEDS = vec2f(3.0, 7.0);
/// In revolutions per cycle of `Fall.clock`: the fastest spin in the screen's plane.
const FASTEST_SPIN = 30.0;
/// In the same unit: the range of rates at which flakes tumble out of that plane.
const TUMBLING = vec2f(10.0, 40.0);
/// A tumbling shape is foreshortened to this fraction of its width.
const NARROWEST = 0.56;
/// Multiplies the colour of a flake's lower edge, which makes it visible against snow.
const UNDERSIDE = vec3f(0.42, 0.5, 0.68);
/// The range of radii, in pixels, over which that shading fades in.
const SHADED_RADII = vec2f(1.0, 3.5);

/// The largest amplitudes of the outline's second and third harmonics, as fractions of the radius.
const LOBES = vec2f(0.24, 0.27);
/// The range of radii, in pixels, over which the ragged outline fades in.
const RAGGED_RADII = vec2f(1.0, 2.4);

/// Half the flake's travel on screen while the shutter is open, in pixels.
fn streakOf(flake: ViewedFlake, center: vec2f) -> vec2f {
  let later = flake.position + flake.velocity * (0.5 * exposureTimeOf(flake));
  return pixelOf(view, later, inverseDepthOf(view, max(depthOf(view, later), NEAREST_DEPTH))) - center;
}

/// Maps an offset from the centre, in radii, to a point on the spinning and tumbling shape. `dice` is the flake's four
/// random numbers, from 0 to 1.
fn onShape(offset: vec2f, dice: vec4f, clock: f32) -> vec2f {
  let spin = heading(round((2.0 * dice.x - 1.0) * FASTEST_SPIN) * clock + dice.y);
  let tumble = heading(round(mix(TUMBLING.x, TUMBLING.y, dice.z)) * clock + dice.x).x;
  let tilt = mix(NARROWEST, 1.0, 0.5 + 0.5 * tumble);
  return rotate(rotate(offset, spin) / vec2f(1.0, tilt), spin);
}

/// The uv of the centre of a random cell in the habit's row of the atlas.
fn cellOf(dice: vec4f) -> vec2f {
  return (vec2f(floor(dice.w * ATLAS_CELLS), f32(look.shapeRow)) + 0.5) / ATLAS_CELLS;
}

/// Softens a disc's edge as `smear` goes from 0 to 1, and keeps its total coverage.
fn smeared(disc: Disc, smear: f32) -> Disc {
  let soft = Disc(disc.radius, max(disc.softness, 2.0 * smear * disc.radius), disc.opacity);
  return Disc(soft.radius, soft.softness, disc.opacity * areaOverPi(disc) / areaOverPi(soft));
}

/// The value of `Billboard.shape`.
fn shapeOf(projection: Projection, dice: vec4f, smear: f32) -> vec4f {
  let mip = log2(SHAPE_RADIUS * max(1.0, projection.blur) / projection.radius);
  let weight = saturate(COARSEST_MIP + 1.0 - mip) * (1.0 - smear);
  return vec4f(cellOf(dice), min(mip, COARSEST_MIP), weight);
}

/// The value of `Billboard.lobes`. A flake too small or blurred to show its crystal still gets a ragged outline, which
/// changes as it tumbles.
fn lobesOf(projection: Projection, shape: vec4f, dice: vec4f, clock: f32) -> vec4f {
  let sharpness = saturate(projection.radius / (projection.blur + 1e-6));
  let sizes = LOBES * mix(vec2f(0.45), vec2f(1.0), dice.zy) * ramp(RAGGED_RADII, projection.radius) * sharpness;
  return (1.0 - shape.w) * vec4f(sizes.x * heading(dice.w), sizes.y * heading(dice.x + TUMBLING.x * clock));
}

/// The outline's radius over the disc's, in the direction of a point on the shape. The area stays that of the disc.
fn outlineToward(point: vec2f, lobes: vec4f) -> f32 {
  let once = point * inverseSqrt(dot(point, point) + 1e-9);
  // Complex powers of the direction give twice and three times its angle.
  let twice = rotate(once, once);
  return (1.0 + dot(lobes, vec4f(twice, rotate(twice, once)))) * (1.0 - 0.25 * dot(lobes, lobes));
}

/// A corner of a lit, shaped and motion-blurred flake. It spins as `clock` runs from 0 to 1.
fn scenicCorner(flake: ViewedFlake, projection: Projection, sharp: Disc, corner: vec2f, clock: f32) -> Billboard {
  let smear = ramp(SMEARING_SPEEDS, length(flake.velocity));
  let disc = smeared(sharp, smear);
  let streak = streakOf(flake, projection.center) + 1e-4;
  let stretch = min(length(vec2f(1.0, length(streak) / disc.radius)), LONGEST_STRETCH);
  let dice = unitsFrom(hash(flake.bits >> 16u));
  let shape = shapeOf(projection, dice, smear);
  let lobes = lobesOf(projection, shape, dice, clock) * (1.0 - smear);
  let reach = corner * reachOf(disc) * (1.0 + length(lobes.xy) + length(lobes.zw));
  let offset = rotate(reach, normalize(streak));
  let stretched = rotate(reach * vec2f(stretch, 1.0), normalize(streak));
  return Billboard(
    clipFromPixel(projection.center + stretched),
    vec4f(offset, onShape(offset / disc.radius, dice, clock)),
    vec4f(disc.radius, disc.softness, disc.opacity / stretch, projection.depth),
    shape,
    flakeColorIn(flake.illumination),
    lobes,
  );
}

/// One vertex of a flake's quad. A flake that is invisible gets a degenerate quad.
fn billboardCorner(flake: ViewedFlake, vertexIndex: u32, clock: f32) -> Billboard {
  let projection = projected(view, flake);
  let disc = withinFillLimit(view, discOf(projection.radius, projection.blur, flake.opacity));
  if projection.depth < NEAREST_DEPTH || disc.opacity == 0.0 {
    return Billboard();
  }
  if SCENIC {
    return scenicCorner(flake, projection, disc, quadCorner(vertexIndex), clock);
  }
  var out: Billboard;
  out.offsets = vec4f(quadCorner(vertexIndex) * reachOf(disc), 0.0, 0.0);
  out.pixel = clipFromPixel(projection.center + out.offsets.xy);
  out.disc = vec4f(disc.radius, disc.softness, disc.opacity, projection.depth);
  return out;
}

/// The fragment's colour, with premultiplied alpha.
fn billboardColor(in: Billboard) -> vec4f {
  let disc = Disc(in.disc.x, in.disc.y, in.disc.z);
  if !SCENIC {
    return vec4f(coverage(disc, length(in.offsets.xy)));
  }
  let fromCenter = in.offsets.xy;
  let shapePoint = in.offsets.zw;
  let shapeWeight = in.shape.w;
  var alpha = coverage(disc, length(fromCenter) / outlineToward(shapePoint, in.lobes));
  if shapeWeight > 0.0 {
    let uv = in.shape.xy + clamp(shapePoint, vec2f(-1.0), vec2f(1.0)) * (0.5 / ATLAS_CELLS);
    let shape = textureSampleLevel(crystals, linear, uv, in.shape.z).r;
    alpha *= mix(1.0, shape / SHAPE_FILL, shapeWeight);
  }
  let shade = ramp(SHADED_RADII, disc.radius) * saturate(fromCenter.y / disc.radius) * f32(!HAS_HOST);
  let color = in.color * mix(vec3f(1.0), UNDERSIDE, shade);
  return vec4f(color, 1.0) * saturate(alpha) * visibleAt(view, in.pixel.xy, in.disc.w);
}
