// Scatters new flakes through the globe as a shake leaves them: half evenly, and half along three spiral arms.
import package::flakes::fall::fall;
import package::flakes::state::{chunk, Flake, packFlake, traitsOf};
import package::flakes::volume::volume;
import package::globe::relief::figureHeightAt;
import package::globe::sink::{inWater, steadyInWater, swirl, WALL_RADIUS};
import package::lib::hash::unitsAfter;
import package::lib::math::{heading, inSphere, square};

var<storage, read_write> flakes: array<Flake>;

const ARMS = 3.0;
/// In metres: the heights that an arm spans, its widest reach, and its thinnest and thickest scatter.
const ARM_HEIGHTS = vec2f(-0.5, 0.85);
const ARM_REACH = 0.72;
const ARM_SCATTER = vec2f(0.03, 0.33);
/// How often an arm winds around the axis.
const ARM_TURNS = 0.9;

fn onArm(dice: vec3f, scatter: vec3f) -> vec3f {
  let height = mix(ARM_HEIGHTS.x, ARM_HEIGHTS.y, dice.y);
  let around = heading(floor(dice.x * ARMS) / ARMS + ARM_TURNS * dice.y) * (ARM_REACH * sqrt(1.0 - height * height));
  return vec3f(around.x, height, around.y) + scatter * mix(ARM_SCATTER.x, ARM_SCATTER.y, square(dice.z));
}

@compute @workgroup_size(128)
fn seed(@builtin(global_invocation_id) id: vec3u) {
  if id.x < chunk.firstNew || id.x >= arrayLength(&flakes) {
    return;
  }
  let traits = traitsOf(chunk, chunk.firstIndex + id.x);
  let dice = unitsAfter(traits.bits);
  let inBall = inSphere(dice);
  var position = select(inBall * WALL_RADIUS, onArm(unitsAfter(~traits.bits), inBall), (id.x & 1u) == 0u);
  // One that is inside the ground or a figure is mirrored into the upper half.
  position.y = select(position.y, -position.y, position.y < figureHeightAt(position.xz));
  // If the options fix the flakes' volume, they start evenly within that instead.
  position = inWater(select(position, volume.lead + (dice - 0.5) * volume.size, volume.size.x > 0.0));
  flakes[id.x] = packFlake(position, steadyInWater(fall, swirl, position, traits));
}
