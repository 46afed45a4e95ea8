// The ball's place in the picture, for the passes that draw its surface.
import package::glass::optics::ball;
import package::lib::math::square;
import package::lib::screen::quadCorner;
import package::lib::view::{depthOf, view};

struct Outline {
  @builtin(position) pixel: vec4f,
  @location(0) position: vec3f,
}

/// Where a pixel's ray meets the ball.
struct Entry {
  direction: vec3f,
  normal: vec3f,
  /// How much of the pixel the ball covers, where nothing in the scene is in front of it.
  alpha: f32,
}

var sceneDepth: texture_2d<f32>;

/// Where the ball meets the scene, it fades out over a depth of this many pixel widths.
const DEPTH_FADE_PIXELS = 3.0;

/// A corner of a quad that faces the eye and holds the ball's silhouette, with a margin of two pixels.
fn outlineCorner(index: u32) -> Outline {
  let range = length(ball.center);
  let toward = ball.center / range;
  let isSteep = abs(toward.y) > length(toward.xz);
  let across = normalize(cross(toward, select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), isSteep)));
  let silhouetteRadius = ball.radius * range * inverseSqrt(max(square(range) - square(ball.radius), 1e-6));
  let corner = quadCorner(index) * (silhouetteRadius + 2.0 * range / view.focalLength);
  let position = ball.center + across * corner.x + cross(across, toward) * corner.y;
  return Outline(view.clipFromWorld * vec4f(position, 1.0), position);
}

/// `slack` is the metres by which the scene may be in front of the glass and still count as behind it.
fn entryAt(outline: Outline, slack: f32) -> Entry {
  let direction = normalize(outline.position);
  let along = dot(ball.center, direction);
  let offCenter = distance(ball.center, direction * along);
  let entry = direction * (along - sqrt(max(square(ball.radius) - square(offCenter), 0.0)));
  let metresPerPixel = along / view.focalLength;
  let clearance = textureLoad(sceneDepth, vec2i(outline.pixel.xy), 0).r - depthOf(view, entry) + slack;
  let coverage = saturate((ball.radius - offCenter) / metresPerPixel + 0.5);
  let unoccluded = saturate(clearance / (DEPTH_FADE_PIXELS * metresPerPixel));
  return Entry(direction, normalize(entry - ball.center), coverage * unoccluded);
}
