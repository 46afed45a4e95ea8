// Presses strokes into the snow on the terrain, no deeper than it lies at each place.
import package::ground::depth::snowDepthAt;
import package::lib::place::TEXEL_BITS;
import package::tracks::strokes::{lumpiness, refillTile, strokes, texelInBlock, TileJob, tileJobs};
import package::tracks::strokes::{traceOf, traceTexels};
import package::tracks::tiles::{packTexel, refilledTexel, texelIndex, TILE_SIDE};

fn pressTexel(job: TileJob, within: vec2i) {
  let index = texelIndex(job.slot, within);
  let texel = job.cell * TILE_SIDE + within;
  let lumps = lumpiness(texel);
  let snowDepth = snowDepthAt(texel << vec2u(TEXEL_BITS));
  var trace = refilledTexel(traceTexels[index], 0u);
  for (var i = 0u; i < job.strokeCount; i++) {
    var stroke = strokes[job.firstStroke + i];
    stroke.depth = min(stroke.depth, snowDepth);
    trace = max(trace, traceOf(stroke, within, lumps));
  }
  traceTexels[index] = packTexel(trace);
}

@compute @workgroup_size(64)
fn press(@builtin(global_invocation_id) id: vec3u) {
  let job = tileJobs[id.y];
  refillTile(job, id.x);
  // `blocks` has a bit for each block that a stroke touches. Each pass takes the lowest, and clears it.
  for (var left = job.blocks; left != 0u; left &= left - 1u) {
    pressTexel(job, texelInBlock(firstTrailingBit(left), id.x));
  }
}
