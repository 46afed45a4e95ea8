// Draws the snow on one ledge, over the whole of that ledge's canvas.
// Its numbers are the drawing itself, in CSS pixels, and are chosen by eye.
import package::lib::hash::{hashCell, unitFrom};
import package::lib::screen::screenCorner;
import package::page::air::air;
import package::page::ledge::{columnAt, columnWidth, cornerDrop, inward, Ledge, ledges};
import package::page::lumps::lumps;

var<storage> depths: array<f32>;

struct PilePoint {
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) ledge: u32,
}

/// What is left of snow's colour where only the sky lights it; and the colour of its shadow on the page.
const SKY_LIT = vec3f(0.72, 0.81, 0.93);
const SHADOW = vec3f(0.1, 0.26, 0.5);

/// The depth and its slope, by a quadratic B-spline through the columns.
fn depthAlong(ledge: Ledge, along: f32) -> vec2f {
  let width = columnWidth(ledge);
  let t = fract(along / width);
  let columns = vec3(columnAt(ledge, along - width), columnAt(ledge, along), columnAt(ledge, along + width));
  let near = vec3f(depths[columns.x], depths[columns.y], depths[columns.z]);
  let sides = mix(near.xy, near.yz, 0.5);
  let tangent = mix(vec2f(sides.x, near.y), vec2f(near.y, sides.y), t);
  let rounding = sqrt(saturate(inward(ledge, along) / max(width, 3.0)));
  return vec2f(mix(tangent.x, tangent.y, t), 2.0 * (tangent.y - tangent.x) / width) * rounding;
}

/// `up` runs from 0 at the lip to 1 at the top.
fn sunlitAt(ledge: Ledge, point: vec2f, up: f32, slope: f32) -> f32 {
  let grain = unitFrom(hashCell(vec2u(point + vec2f(0.0, 99.0)), ledge.slot)) - 0.5;
  let hollows = lumps(point.x / 17.0 + 0.9 * up, ledge.slot + 7u) - 0.5;
  return saturate(smoothstep(-0.25, 0.7, up + 0.25 * hollows) + 0.4 * slope * up + 0.09 * grain);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) ledge: u32) -> PilePoint {
  return PilePoint(screenCorner(index).pixel, ledge);
}

@fragment
fn fragment(point: PilePoint) -> @location(0) vec4f {
  let ledge = ledges[point.ledge];
  let along = ledge.span.x + point.pixel.x / air.pixelRatio;
  let height = ledge.headroom - point.pixel.y / air.pixelRatio + cornerDrop(ledge, along);
  let profile = depthAlong(ledge, along);
  let there = smoothstep(0.1, 1.2, profile.x);
  let top = profile.x + there * (lumps(along / 2.5, ledge.slot) - 0.5) * 0.7;
  let scallops = 0.2 + 0.55 * lumps(along / 23.0, ledge.slot) + 0.25 * lumps(along / 8.0, ~ledge.slot);
  let lip = ledge.longestLip * scallops * profile.x / ledge.deepest + 0.8 * there;

  let aboveTop = (height - top) * inverseSqrt(1.0 + profile.y * profile.y);
  let belowLip = -height - lip;
  let cover = there * saturate(0.5 - max(aboveTop, belowLip) * air.pixelRatio);
  // On a white page, only its shadow and its blue underside tell snow from paper.
  let shadow = there * select(0.24 * exp(-0.7 * aboveTop), 0.26 * exp(-0.55 * belowLip), height < 0.0);

  let up = saturate((height + lip) / max(top + lip, 5.0));
  let snow = air.pileColor.rgb * mix(SKY_LIT, vec3f(1.0), sunlitAt(ledge, vec2f(along, height), up, profile.y));
  return mix(vec4f(SHADOW, 1.0) * min(shadow, 0.26), vec4f(snow, 1.0), cover);
}
