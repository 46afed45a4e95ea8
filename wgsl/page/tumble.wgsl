// Moves the crumbs that have left a pile. They fall faster than flakes, and fade as they break up.
import package::lib::hash::{hash, unitFrom, unitsFrom};
import package::page::air::air;
import package::page::flake::PageFlake;
import package::page::shed::{Shed, sheds};

var<storage, read_write> crumbs: array<PageFlake>;
/// For each slot, 0 or the index plus 1 of what has thrown a crumb into it.
var<storage, read_write> claims: array<u32>;

/// In seconds.
const LAG = 0.45;
const LIFETIME = 1.8;
/// Pixels a second, of the lightest and of the heaviest.
const FALL = vec2f(70.0, 260.0);
/// And across, for each unit of drift.
const DRIFT = 30.0;
/// Crumbs scatter by so many pixels a second, and by this share of their speed.
const SCATTER = vec2f(25.0, 0.9);

fn thrown(shed: Shed, slot: u32) -> PageFlake {
  let luck = hash(shed.luck + slot);
  let dice = unitsFrom(luck);
  let scatter = (dice.zw - 0.5) * (SCATTER.x + SCATTER.y * length(shed.velocity));
  return PageFlake(shed.place + dice.xy * shed.spread, shed.velocity + scatter, 1.0, hash(luck));
}

@compute @workgroup_size(64)
fn tumble(@builtin(global_invocation_id) id: vec3u) {
  var crumb = crumbs[id.x];
  if claims[id.x] > 0u {
    crumb = thrown(sheds[claims[id.x] - 1u], id.x);
    claims[id.x] = 0u;
  }
  let steady = vec2f(DRIFT * air.drift.x, mix(FALL.x, FALL.y, unitFrom(crumb.luck)));
  let lost = (crumb.velocity - steady) * (1.0 - exp(-air.dt / LAG));
  let position = crumb.position + air.scrolled + steady * air.dt + lost * LAG;
  let life = max(crumb.life - air.dt / LIFETIME, 0.0);
  crumbs[id.x] = PageFlake(select(vec2f(), position, crumb.life > 0.0), crumb.velocity - lost, life, crumb.luck);
}
