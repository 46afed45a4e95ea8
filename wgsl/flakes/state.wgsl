// What is stored for each flake, and what is derived from its index instead.
import package::lib::hash::hash;

/// True for the size distribution of real snow; false for a uniform distribution.
override NATURAL: bool = false;

/// Metres from the volume's origin, and m/s. Scalars, because a vec3f would be padded to 16 bytes.
struct Flake {
  x: f32,
  y: f32,
  z: f32,
  vx: f32,
  vy: f32,
  vz: f32,
}

/// A `Flake` as vectors.
struct Motion {
  position: vec3f,
  velocity: vec3f,
}

/// Flakes are split among buffers that fit the device's binding limit. This says which flakes one buffer holds, and how
/// their sizes are distributed.
struct Chunk {
  /// The chunk's index.
  ordinal: u32,
  firstIndex: u32,
  /// Flakes before this one in the chunk are already in the air. Only seeding reads it.
  firstNew: u32,
  salt: u32,
  /// The uniform distribution of diameters, in metres.
  smallest: f32,
  diameterSpan: f32,
  /// Natural sizes are distributed exponentially by the diameter of the melted drop. This is the smallest, in mm.
  smallestDrop: f32,
  /// The number of drops halves with every so many mm of diameter.
  halving: f32,
  /// The fraction of that distribution that lies below the largest drop.
  kept: f32,
  /// The habit's mass law: the diameter is `unitDiameter` times the drop's to the power `dropExponent`.
  unitDiameter: f32,
  dropExponent: f32,
}

/// What stays the same all through a flake's life.
struct Traits {
  /// The low half sets the diameter; the high half is for phases and shapes.
  bits: u32,
  diameter: f32,
}

var<uniform> chunk: Chunk;

/// The inverse cumulative distribution: the diameter below which a fraction `share` of the flakes lie (Gunn & Marshall
/// 1958).
fn naturalDiameter(chunk: Chunk, share: f32) -> f32 {
  let drop = chunk.smallestDrop - chunk.halving * log2(1.0 - share * chunk.kept);
  return chunk.unitDiameter * pow(drop, chunk.dropExponent);
}

fn traitsOf(chunk: Chunk, index: u32) -> Traits {
  let bits = hash(index + chunk.salt);
  let even = (f32(i32(bits & 0xffffu)) + 0.5) * (1.0 / 65536.0);
  if NATURAL {
    return Traits(bits, naturalDiameter(chunk, even));
  }
  return Traits(bits, chunk.smallest + chunk.diameterSpan * even);
}

fn unpackFlake(flake: Flake) -> Motion {
  return Motion(vec3f(flake.x, flake.y, flake.z), vec3f(flake.vx, flake.vy, flake.vz));
}

fn packFlake(position: vec3f, velocity: vec3f) -> Flake {
  return Flake(position.x, position.y, position.z, velocity.x, velocity.y, velocity.z);
}
