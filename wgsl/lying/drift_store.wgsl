// Smooths the drifts, melts them, and writes them into the map that drift_map.wgsl reads.
import package::lying::drift_cells::{driftedCells, driftedIndex, drifting, obstacleAt};
import package::lying::obstacles::{LOWEST_ROOF, NO_GROUND, OBSTACLES_SIDE};

var driftTarget: texture_storage_2d<rgba16float, write>;

/// In metres: about the largest height that a 16-bit float holds.
const HIGHEST = 60000.0;
/// Drifts fade out over this many cells at the grid's rim.
const RIM_CELLS = 6.0;

/// Turns mm of water into metres of snow. Melt shrinks a gain, and a loss is limited to the snow that was there.
fn metresLeftOf(water: vec3f) -> vec3f {
  let gained = max(water - drifting.melted, vec3f());
  return select(max(water, vec3f(-drifting.leastWater)), gained, water > vec3f()) * drifting.bulk;
}

@compute @workgroup_size(64)
fn store(@builtin(global_invocation_id) id: vec3u) {
  let at = vec2i(id.xy);
  var sums = vec4f();
  var weights = vec4f(1e-6);
  // A 3 × 3 tent filter. Each value is weighted only where it applies, so it does not fade toward a wall or an eave.
  for (var tap = 0; tap < 9; tap++) {
    let step = vec2i(tap % 3, tap / 3) - 1;
    let obstacle = obstacleAt(at + step);
    let cell = driftedCells[driftedIndex(at + step)];
    let hasGround = obstacle.ground != NO_GROUND;
    let isRoof = hasGround && obstacle.top - obstacle.ground > LOWEST_ROOF;
    let tent = vec2f(2 - abs(step));
    let weight = tent.x * tent.y * vec4f(obstacle.open, f32(isRoof), f32(isRoof), f32(hasGround));
    sums += weight * vec4f(cell.onGround, cell.blownIn, cell.onRoof, obstacle.ground - drifting.base);
    weights += weight;
  }
  let mean = sums / weights;
  let inset = vec2f(min(at, OBSTACLES_SIDE - 1 - at));
  let shown = saturate(min(inset.x, inset.y) / RIM_CELLS);
  textureStore(driftTarget, at, vec4f(metresLeftOf(mean.xyz) * shown, clamp(mean.w, -HIGHEST, HIGHEST)));
}
