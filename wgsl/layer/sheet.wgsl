// One level of the snow that lies on a host's scene: a grid of vertices over a four times finer map of its tops.

struct Sheet {
  /// The first vertex's x and z in the world.
  corner: vec2f,
  /// In metres.
  spacing: f32,
  depth: f32,
  /// The first cell that a finer level covers, and the first after those.
  hole: vec4i,
  refilled: f32,
  /// The height in the map that is 0 in the mesh.
  datum: f32,
}

/// The surface under a vertex.
struct Footing {
  slope: vec2f,
  /// Away from the edges near it. It is shorter than 1 where they lie on both sides.
  inward: vec2f,
  height: f32,
  /// Metres from the nearest edge, and the share of the edges that are a wall's foot rather than a drop.
  inset: f32,
  walled: f32,
  /// The share of the snow that stays.
  share: f32,
  /// Metres from one drop to the opposite one, where they are closest.
  breadth: f32,
  /// Metres by which the surface bulges above the straight lines to its neighbours.
  bulge: f32,
  /// A bit for each neighbour that it is joined to: +x, +z, −x, −z.
  links: u32,
}

var<uniform> sheet: Sheet;

const SHEET_SIDE = 256;
const TEXELS_PER_CELL = 4;
