// Moves the flakes over a page, and lands some of them on its ledges.
import package::lib::hash::{hash, unitFrom, unitsAfter};
import package::lib::math::{distanceToSegment, heading, square};
import package::page::air::air;
import package::page::flake::{PageFlake, PageTraits, pageTraitsOf};

/// The top of a pile.
struct Ledge {
  left: f32,
  width: f32,
  /// Heights at even steps across the width. Where the pile has a gap, they are far below the view.
  tops: array<f32, 64>,
}

var<storage, read_write> flakes: array<PageFlake>;
var<storage> ledges: array<Ledge>;
/// Set to 1 by any flake that is still in the air while the snow is ending.
var<storage, read_write> remaining: u32;

// src/page/canvas-renderer.ts repeats `PACE`, `PARALLAX`, `STIR_RADIUS` and `LEAST_DRIFT`.

/// The speed of the farthest flakes and of the nearest, in pixels a second.
const PACE = vec2f(24.0, 105.0);
/// The share of the page's scrolling that the farthest flakes follow, and the nearest.
const PARALLAX = vec2f(0.2, 1.3);
/// The time constant with which a flake takes up the air's velocity, in seconds.
const LAG = 0.4;
/// A landed flake fades out into the pile, and then fades in again elsewhere.
const FADE_OUT_SECONDS = 0.5;
const FADE_IN_SECONDS = 0.9;
/// How far from the pointer the air is stirred, in pixels.
const STIR_RADIUS = 110.0;
/// The range of nearness in which flakes can land.
const LANDING_NEARNESS = vec2f(0.03, 0.8);
/// The chance that such a flake lands on a ledge that it meets. The rest go on to lower ledges.
const LANDING_CHANCE = 0.6;
/// The eddies are two plane waves. The first runs in this direction, and the second straight down.
const SLANT = vec2f(0.6, 0.8);
/// For each of the two waves: its length in pixels, its cycles in one period of the clock, and its strength.
const WAVELENGTHS = vec2f(430.0, 310.0);
const WAVE_RATES = vec2f(-5.0, 7.0);
const WAVE_STRENGTHS = vec2f(0.625, 0.4);
/// Cycles of two gusts in one period of the clock.
const GUST_RATES = vec2f(3.0, 8.0);
/// Cycles of the slowest and the fastest flutter in one period of the clock.
const FLUTTER_RATES = vec2f(12.0, 34.0);
/// The speed of a flake's flutter across and down, as shares of its pace.
const FLUTTER = vec2f(0.6, 0.15);
/// The range of the random factor on a flake's pace.
const PACE_FACTORS = vec2f(0.8, 1.2);
/// The share of the pointer's wind that the farthest flakes feel, and the nearest.
const STIRRED = vec2f(0.25, 0.8);
/// The `life` of a flake that has just landed, and of one that has left for good.
const JUST_LANDED = 0.999;
const GONE = -9.0;
/// How far a flake leaves the field before it wraps, in its own diameters.
const MARGIN = 0.75;
/// With less drift than this a flake would never leave, so at the end it fades out.
const LEAST_DRIFT = 0.25;

/// Each wave moves the air along its crests, so none gathers flakes.
fn eddiesAt(position: vec2f, nearness: f32) -> vec2f {
  let turns = vec2f(dot(position, SLANT), position.y) / WAVELENGTHS + WAVE_RATES * air.clock;
  let waves = WAVE_STRENGTHS * vec2f(heading(turns.x + nearness).x, heading(turns.y + 2.0 * nearness).x);
  return waves.x * vec2f(SLANT.y, -SLANT.x) + vec2f(waves.y, 0.0);
}

/// The pointer drags the air along and pushes it aside.
fn stirAt(position: vec2f) -> vec2f {
  let closeness = exp(-square(distanceToSegment(position, air.pointerFrom, air.pointer) / STIR_RADIUS));
  return closeness * (air.stir + (position - air.pointer) * (length(air.stir) / STIR_RADIUS));
}

/// The velocity that a flake tends toward, in pixels a second.
fn steadyAt(position: vec2f, traits: PageTraits) -> vec2f {
  let depth = sqrt(traits.nearness);
  let gusts = heading(GUST_RATES.x * air.clock).x + 0.5 * heading(GUST_RATES.y * air.clock).y;
  let flutterRate = round(mix(FLUTTER_RATES.x, FLUTTER_RATES.y, traits.dice.x));
  let flutter = heading(flutterRate * air.clock + traits.dice.y) * FLUTTER;
  let pace = mix(PACE.x, PACE.y, depth) * mix(PACE_FACTORS.x, PACE_FACTORS.y, traits.dice.z);
  let wander = air.turbulence * (eddiesAt(position, traits.nearness) + flutter);
  let drift = air.drift * vec2f(1.0 + air.turbulence * gusts, 1.0);
  return pace * (drift + wander) + stirAt(position) * mix(STIRRED.x, STIRRED.y, depth);
}

/// True if the flake came down on a pile on its way from the height `before`.
fn lands(flake: PageFlake, before: f32) -> bool {
  for (var i = 0u; i < air.ledges; i++) {
    let share = (flake.position.x - ledges[i].left) / ledges[i].width;
    // Just under the 64 tops, so that the right end stays inside the array.
    let top = ledges[i].tops[u32(saturate(share) * 63.9)];
    let over = share > 0.0 && share < 1.0;
    if over && before < top && flake.position.y >= top && unitFrom(hash(flake.luck + i)) < LANDING_CHANCE {
      return true;
    }
  }
  return false;
}

/// Moves an airborne flake by one step. Its velocity relaxes toward the steady one in closed form.
fn flown(before: PageFlake, traits: PageTraits) -> PageFlake {
  var flake = before;
  let parallax = mix(PARALLAX.x, PARALLAX.y, sqrt(traits.nearness));
  let start = flake.position + air.scrolled * parallax + air.carried * (parallax - 1.0);
  let steady = steadyAt(start + flake.velocity * (0.5 * air.dt), traits);
  let lost = (flake.velocity - steady) * (1.0 - exp(-air.dt / LAG));
  flake.position = start + steady * air.dt + lost * LAG;
  flake.velocity -= lost;
  flake.life = max(flake.life - air.dt / FADE_IN_SECONDS, 1.0);
  let inReach = traits.nearness > LANDING_NEARNESS.x && traits.nearness < LANDING_NEARNESS.y;
  let stranded = air.ending > 0.0 && length(air.drift) < LEAST_DRIFT;
  if flake.life == 1.0 && (stranded || (inReach && lands(flake, start.y))) {
    flake.life = JUST_LANDED;
  }
  return flake;
}

/// A flake that has wholly left the field comes in at the other side. One that has merged with a pile comes
/// back at the same height, so the air stays as full below the ledges as above them.
fn wrapped(before: PageFlake, traits: PageTraits) -> PageFlake {
  var flake = before;
  let margin = MARGIN * traits.diameter;
  let period = air.field + 2.0 * margin;
  let laps = floor((flake.position + margin) / period);
  flake.position -= laps * period;
  if air.ending > 0.0 && (any(laps != vec2f()) || flake.life <= 0.0) {
    flake.life = GONE;
  } else if laps.y != 0.0 || flake.life <= 0.0 {
    flake.luck = hash(flake.luck + 1u);
    flake.position.x = unitFrom(flake.luck) * period.x - margin;
    // One that left when the snow ended comes back at any height.
    flake.position.y = select(flake.position.y, unitFrom(hash(flake.luck)) * air.field.y, flake.life == GONE);
    flake.life = select(1.0, 2.0, flake.life <= 0.0);
  }
  return flake;
}

@compute @workgroup_size(64)
fn advance(@builtin(global_invocation_id) id: vec3u) {
  if id.x >= air.count {
    return;
  }
  let traits = pageTraitsOf(id.x);
  var flake = flakes[id.x];
  flake.position *= air.stretch;
  if id.x >= air.firstNew {
    let luck = hash(id.x ^ hash(air.salt));
    let position = unitsAfter(luck).yz * air.field;
    flake = PageFlake(position, steadyAt(position, traits), 1.0 - air.ending, luck);
  }
  if flake.life > 0.0 && flake.life < 1.0 {
    flake.position += air.scrolled;
    flake.life -= air.dt / FADE_OUT_SECONDS;
  } else if flake.life > 0.0 {
    flake = flown(flake, traits);
  }
  flake = wrapped(flake, traits);
  flakes[id.x] = flake;
  if air.ending * flake.life > 0.0 {
    remaining = 1u;
  }
}
