// Sums an emitter's particles into one point light. Its position is their mean, weighted by brightness, and its
// squared radius is their variance. Each workgroup handles one emitter.
import package::emitters::appearance::{colorOf, MEAN_VALUE, opacityOf};
import package::emitters::emitter::{fateOf, sizeAt};
import package::emitters::pool::{bitsOf, emitters, Particle};

/// The first fields of `Light` in world/world.wgsl, over which it is copied.
struct Shine {
  position: vec3f,
  radiusSquared: f32,
  color: vec3f,
}

var<storage> particles: array<Particle>;
var<storage, read_write> shines: array<Shine>;
/// Column 0: the colour, and the weight. Column 1: the offset from the emitter and its squared length, both weighted.
var<workgroup> sums: array<mat2x4f, WORKGROUP_SIZE>;

const WORKGROUP_SIZE = 64u;
/// An emitter with more slots than this is sampled at a stride.
const MOST_SUMMED = 8192u;
/// The light's least squared radius, in m².
const LEAST_SPREAD = 0.04;

/// What one particle adds to `sums`.
fn shareOf(owner: u32, slot: u32) -> mat2x4f {
  let emitter = emitters[owner];
  let particle = particles[emitter.first + slot];
  if particle.key == 0u {
    return mat2x4f();
  }
  let fate = fateOf(emitter, bitsOf(emitter, particle.key));
  let opacity = opacityOf(owner, particle.age / fate.lifetime);
  let color = colorOf(owner, fate, sizeAt(emitter, fate, particle.age), particle.age, MEAN_VALUE) * opacity;
  let weight = color.r + color.g + color.b;
  let offset = particle.position - emitter.position;
  return mat2x4f(vec4f(color, weight), vec4f(offset, dot(offset, offset)) * weight);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn shine(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) workgroup: vec3u) {
  let emitter = emitters[workgroup.y];
  let stride = emitter.capacity / MOST_SUMMED + 1u;
  var sum = mat2x4f();
  if emitter.light > 0.0 {
    for (var slot = lane * stride; slot < emitter.capacity; slot += WORKGROUP_SIZE * stride) {
      sum += shareOf(workgroup.y, slot);
    }
  }
  // A butterfly reduction, which leaves the total in every lane.
  for (var half = WORKGROUP_SIZE / 2u; half > 0u; half /= 2u) {
    sums[lane] = sum;
    workgroupBarrier();
    sum += sums[lane ^ half];
    workgroupBarrier();
  }
  let mean = sum[1] / (sum[0].w + 1e-12);
  if lane == 0u {
    let spread = max(mean.w - dot(mean.xyz, mean.xyz), LEAST_SPREAD);
    shines[workgroup.y] = Shine(emitter.position + mean.xyz, spread, sum[0].rgb * emitter.light * f32(stride));
  }
}
