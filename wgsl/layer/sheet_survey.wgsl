// Finds what each vertex of a sheet stands on, and how far that goes. It runs when the host's meshes have moved.
import package::layer::sheet::{Footing, sheet, SHEET_SIDE, TEXELS_PER_CELL};
import package::layer::tops::{areJoined, restingShareAt, slopeAlong, topAt};

var<storage, read_write> footings: array<Footing>;

/// The texels at which it looks for an edge: each of the first five, and then ever farther apart.
const LOOKS = 10;
const NO_EDGE = 1000.0;

/// Texels along a way to the first edge, and 1 if that is the foot of something higher.
fn edgeAlong(texel: vec2i, way: vec2i, stepMetres: f32) -> vec2f {
  var before = topAt(texel);
  var gone = 0;
  for (var look = 0; look < LOOKS; look++) {
    let stride = max(look - 3, 1);
    let height = topAt(texel + way * (gone + stride));
    if !areJoined(before, height, stepMetres * f32(stride)) {
      return vec2f(f32(gone) + 0.5 * f32(stride), f32(height > before));
    }
    before = height;
    gone += stride;
  }
  return vec2f(NO_EDGE, 0.0);
}

/// One of eight, from +x by way of +z. Each axis has two bits a way, which hold its step plus 1.
fn wayOf(index: u32) -> vec2i {
  let ways = (vec2u(0x901au, 0x01a9u) >> vec2u(2u * index)) & vec2u(3u);
  return vec2i(ways) - 1;
}

fn withEdges(bare: Footing, texel: vec2i, texelMetres: f32) -> Footing {
  var footing = bare;
  var weights = 1e-9;
  var breadths = vec4f();
  for (var index = 0u; index < 8u; index++) {
    let way = wayOf(index);
    let stepMetres = texelMetres * length(vec2f(way));
    let edge = edgeAlong(texel, way, stepMetres);
    let metres = edge.x * stepMetres;
    let weight = f32(edge.x < NO_EDGE) * (texelMetres * texelMetres) / (metres * metres);
    footing.inset = min(footing.inset, metres);
    footing.inward -= weight * normalize(vec2f(way));
    footing.walled += weight * edge.y;
    weights += weight;
    breadths += vec4f(vec4u(0u, 1u, 2u, 3u) == vec4u(index & 3u)) * (metres + NO_EDGE * edge.y);
    if (index & 1u) == 0u && edge.x > f32(TEXELS_PER_CELL) {
      let far = topAt(texel + way * TEXELS_PER_CELL);
      footing.links |= 1u << (index >> 1u);
      footing.bulge = max(footing.bulge, topAt(texel + way * (TEXELS_PER_CELL / 2)) - 0.5 * (bare.height + far));
    }
  }
  footing.inward /= max(length(footing.inward), 0.6 * weights);
  footing.walled /= weights;
  footing.breadth = min(min(breadths.x, breadths.y), min(breadths.z, breadths.w));
  return footing;
}

@compute @workgroup_size(64)
fn survey(@builtin(global_invocation_id) id: vec3u) {
  let texel = vec2i(id.xy) * TEXELS_PER_CELL + TEXELS_PER_CELL / 2;
  let texelMetres = sheet.spacing / f32(TEXELS_PER_CELL);
  let slope = vec2f(slopeAlong(texel, vec2i(2, 0), texelMetres), slopeAlong(texel, vec2i(0, 2), texelMetres));
  let share = restingShareAt(texel, slope, texelMetres);
  let bare = Footing(slope, vec2f(), topAt(texel), NO_EDGE, 0.0, share, NO_EDGE, 0.0, 0u);
  footings[id.y * u32(SHEET_SIDE) + id.x] = withEdges(bare, texel, texelMetres);
}
