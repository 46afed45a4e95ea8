// Turns the splats of specks.wgsl into premultiplied colour.
import package::emitters::glow::{ADDS, glowOf};
import package::emitters::moment::{LIT, moment};
import package::emitters::showing::{forBlending, forTarget};
import package::flakes::bins::{coverageFromSplat, splatIndex};
import package::flakes::light::{flakeRadianceIn, unpackIllumination};
import package::flakes::scenic::SCENIC;
import package::lib::view::view;

/// Two views of one buffer: for additive particles, and for alpha-blended ones.
var<storage> glowPairs: array<vec4u>;
var<storage> splats: array<u32>;

fn addedAt(index: i32) -> vec4f {
  return vec4f(forTarget(glowOf(index, glowPairs[index >> 1u]), 0.0), 0.0);
}

fn coveredAt(index: i32) -> vec4f {
  let first = select(index, 2 * index, SCENIC);
  var color = moment.splatColor;
  if LIT {
    color *= flakeRadianceIn(unpackIllumination(splats[first + 1]));
  }
  return vec4f(forTarget(color, f32(LIT)), 1.0) * coverageFromSplat(splats[first]);
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let index = splatIndex(view, pixel.xy);
  if ADDS {
    return forBlending(addedAt(index));
  }
  return coveredAt(index);
}
