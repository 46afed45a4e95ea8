// A flake at rest in the globe has no use for its velocity. So x holds `REST_MARK`, and y holds the share that has
// melted, scaled by `REST_MARK`. Both are far too small to act as a speed.
import package::flakes::state::Motion;

const REST_MARK = 1e-12;

fn isResting(motion: Motion) -> bool {
  return motion.velocity.x == REST_MARK;
}

/// From 0 to 1.
fn meltedShare(motion: Motion) -> f32 {
  return select(0.0, saturate(motion.velocity.y / REST_MARK), isResting(motion));
}

fn atRest(position: vec3f, melted: f32) -> Motion {
  return Motion(position, vec3f(1.0, melted, 0.0) * REST_MARK);
}
