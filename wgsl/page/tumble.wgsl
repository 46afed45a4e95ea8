// Moves the crumbs that have left a pile. They fall faster than flakes, and fade as they break up.
import package::lib::hash::unitFrom;
import package::page::air::air;
import package::page::flake::PageFlake;

var<storage, read_write> crumbs: array<PageFlake>;

/// In seconds.
const LAG = 0.45;
const LIFETIME = 1.8;
/// Pixels a second, of the lightest and of the heaviest.
const FALL = vec2f(70.0, 260.0);
/// And across, for each unit of drift.
const DRIFT = 30.0;

@compute @workgroup_size(64)
fn tumble(@builtin(global_invocation_id) id: vec3u) {
  let crumb = crumbs[id.x];
  let steady = vec2f(DRIFT * air.drift.x, mix(FALL.x, FALL.y, unitFrom(crumb.luck)));
  let lost = (crumb.velocity - steady) * (1.0 - exp(-air.dt / LAG));
  let position = crumb.position + air.scrolled + steady * air.dt + lost * LAG;
  let life = max(crumb.life - air.dt / LIFETIME, 0.0);
  crumbs[id.x] = PageFlake(select(vec2f(), position, crumb.life > 0.0), crumb.velocity - lost, life, crumb.luck);
}
