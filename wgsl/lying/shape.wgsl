// The blanket's shape at a sample, which edges.wgsl starts, relax.wgsl smooths and keep_footings.wgsl stores.

struct Shape {
  /// How much of its depth the snow lacks because an edge is near, from 0 to 1.
  lack: f32,
  /// The share of the samples around it that are at no edge.
  interior: f32,
  /// The share of the snow that stays on its slope.
  share: f32,
  /// Metres by which the snow is lifted to smooth over bumps.
  lift: f32,
}

fn packShape(shape: Shape) -> vec4f {
  return vec4f(shape.lack, shape.interior, shape.share, shape.lift);
}

fn unpackShape(packed: vec4f) -> Shape {
  return Shape(packed.x, packed.y, packed.z, packed.w);
}
