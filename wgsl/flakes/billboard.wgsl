// A flake as a camera-facing quad: a disc from afar, and a spinning crystal or clump from near by.
import package::flakes::hiding::visibleAt;
import package::flakes::light::flakeColorIn;
import package::flakes::projection::{
  coverage, Disc, discOf, exposureOf, look, NEAREST_DEPTH, projected, Projection, reachOf, SHAPE_FILL, spreadOf,
  ViewedFlake, withinFillLimit,
};
import package::flakes::scenic::SCENIC;
import package::lib::hash::{hash, unitsFrom};
import package::lib::math::{heading, ramp, rotate};
import package::lib::screen::quadCorner;
import package::lib::view::{clipFromPixel, depthOf, inverseDepthOf, pixelOf, view};
import package::world::world::HAS_HOST;

struct Billboard {
  @builtin(position) pixel: vec4f,
  /// Pixels from the centre before stretching, and the point of the shape, from -1 to 1.
  @location(0) offsets: vec4f,
  /// The disc's radius, softness and opacity, and the flake's depth.
  @location(1) @interpolate(flat, either) disc: vec4f,
  /// The centre of its cell in the atlas, the mip level, and how far the shape replaces the disc.
  @location(2) @interpolate(flat, either) shape: vec4f,
  @location(3) @interpolate(flat, either) color: vec3f,
  /// How its outline swells and dents twice and three times around, as complex amplitudes.
  @location(4) @interpolate(flat, either) lobes: vec4f,
}

var crystals: texture_2d<f32>;
var linear: sampler;

const ATLAS_CELLS = 4.0;
/// In texels.
const SHAPE_RADIUS = 64.0;
/// Coarser levels would mix neighbouring cells.
const COARSEST_MIP = 4.5;
/// In radii.
const LONGEST_STRETCH = 12.0;
/// In m/s: a shape is sharp at the first speed, and all smeared at the second.
const SMEARING_SPEEDS = vec2f(3.0, 7.0);
/// In turns for each turn of the clock: the fastest spin, and the slowest and fastest tumbling.
const FASTEST_SPIN = 30.0;
const TUMBLING = vec2f(10.0, 40.0);
/// A tumbling shape narrows to this share of its width.
const NARROWEST = 0.56;
/// The underside is this dark, which shows a flake against snow. It sets in over these radii in pixels.
const UNDERSIDE = vec3f(0.42, 0.5, 0.68);
const SHADED_RADII = vec2f(1.0, 3.5);

/// The most that two lobes and three add to a radius. They set in over these radii in pixels.
const LOBES = vec2f(0.24, 0.27);
const RAGGED_RADII = vec2f(1.0, 2.4);

/// Half the flake's travel on screen while the shutter is open, in pixels.
fn streakOf(flake: ViewedFlake, center: vec2f) -> vec2f {
  let later = flake.position + flake.velocity * (0.5 * exposureOf(flake));
  return pixelOf(view, later, inverseDepthOf(view, max(depthOf(view, later), NEAREST_DEPTH))) - center;
}

/// Where an offset from the centre, in radii, falls on the spinning and tumbling shape.
fn onShape(offset: vec2f, dice: vec4f, clock: f32) -> vec2f {
  let spin = heading(round((2.0 * dice.x - 1.0) * FASTEST_SPIN) * clock + dice.y);
  let tumble = heading(round(mix(TUMBLING.x, TUMBLING.y, dice.z)) * clock + dice.x).x;
  let tilt = mix(NARROWEST, 1.0, 0.5 + 0.5 * tumble);
  return rotate(rotate(offset, spin) / vec2f(1.0, tilt), spin);
}

fn cellOf(dice: vec4f) -> vec2f {
  return (vec2f(floor(dice.w * ATLAS_CELLS), f32(look.shapeRow)) + 0.5) / ATLAS_CELLS;
}

/// A smeared flake has no edge to speak of, and the same light.
fn smeared(disc: Disc, smear: f32) -> Disc {
  let soft = Disc(disc.radius, max(disc.softness, 2.0 * smear * disc.radius), disc.opacity);
  return Disc(soft.radius, soft.softness, disc.opacity * spreadOf(disc) / spreadOf(soft));
}

fn shapeOf(projection: Projection, dice: vec4f, smear: f32) -> vec4f {
  let mip = log2(SHAPE_RADIUS * max(1.0, projection.blur) / projection.radius);
  return vec4f(cellOf(dice), min(mip, COARSEST_MIP), saturate(COARSEST_MIP + 1.0 - mip) * (1.0 - smear));
}

/// A flake too small or blurred to show its shape still shows an outline of its own, which tumbling changes.
fn lobesOf(projection: Projection, shape: vec4f, dice: vec4f, clock: f32) -> vec4f {
  let sharpness = saturate(projection.radius / (projection.blur + 1e-6));
  let sizes = LOBES * mix(vec2f(0.45), vec2f(1.0), dice.zy) * ramp(RAGGED_RADII, projection.radius) * sharpness;
  return (1.0 - shape.w) * vec4f(sizes.x * heading(dice.w), sizes.y * heading(dice.x + TUMBLING.x * clock));
}

/// The outline's radius over the disc's, toward a point of the shape. It keeps the disc's area.
fn outlineToward(point: vec2f, lobes: vec4f) -> f32 {
  let once = point * inverseSqrt(dot(point, point) + 1e-9);
  let twice = rotate(once, once);
  return (1.0 + dot(lobes, vec4f(twice, rotate(twice, once)))) * (1.0 - 0.25 * dot(lobes, lobes));
}

/// A lit, shaped and streaked flake. It spins as `clock` runs from 0 to 1.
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

/// Premultiplied.
fn billboardColor(in: Billboard) -> vec4f {
  let disc = Disc(in.disc.x, in.disc.y, in.disc.z);
  if !SCENIC {
    return vec4f(coverage(disc, length(in.offsets.xy)));
  }
  var alpha = coverage(disc, length(in.offsets.xy) / outlineToward(in.offsets.zw, in.lobes));
  if in.shape.w > 0.0 {
    let uv = in.shape.xy + clamp(in.offsets.zw, vec2f(-1.0), vec2f(1.0)) * (0.5 / ATLAS_CELLS);
    let shape = textureSampleLevel(crystals, linear, uv, in.shape.z).r;
    alpha *= mix(1.0, shape / SHAPE_FILL, in.shape.w);
  }
  let shade = ramp(SHADED_RADII, in.disc.x) * saturate(in.offsets.y / in.disc.x) * f32(!HAS_HOST);
  let color = in.color * mix(vec3f(1.0), UNDERSIDE, shade);
  return vec4f(color, 1.0) * saturate(alpha) * visibleAt(view, in.pixel.xy, in.disc.w);
}
