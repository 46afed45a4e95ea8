// Integer hashes: randomness that is the same on every GPU and does not decay with time.
// src/core/math.ts has the same `hash` and `hashCell` for the CPU.

/// Mixes 32 bits (Wellons 2018, lowbias32).
fn hash(key: u32) -> u32 {
  let first = (key ^ (key >> 16u)) * 0x7feb352du;
  let second = (first ^ (first >> 15u)) * 0x846ca68bu;
  return second ^ (second >> 16u);
}

fn hashCell(cell: vec2u, salt: u32) -> u32 {
  return hash(cell.x * 0x9e3779b1u + cell.y * 0x85ebca77u + salt);
}

/// A number in [0, 1) from the low 24 bits.
fn unitFrom(bits: u32) -> f32 {
  return f32(i32(bits & 0xffffffu)) * (1.0 / 16777216.0);
}

/// Three numbers in [0, 1), from further hashes of some bits.
fn unitsAfter(bits: u32) -> vec3f {
  let first = hash(bits);
  let second = hash(first);
  return vec3f(unitFrom(first), unitFrom(second), unitFrom(hash(second)));
}

/// Four coarse numbers in [0, 1), one from each byte.
fn unitsFrom(bits: u32) -> vec4f {
  return vec4f(vec4i(vec4u(bits, bits >> 8u, bits >> 16u, bits >> 24u) & vec4u(255u))) * (1.0 / 256.0);
}
