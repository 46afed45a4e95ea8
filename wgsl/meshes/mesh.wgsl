// What every shader that draws meshes pulls its vertices from.
import package::lib::view::view;

struct MeshVertex {
  position: vec3f,
  /// Snow lies where this, with some noise, is over a half.
  snow: f32,
  normal: vec3f,
  /// The share of the sky that it sees.
  openness: f32,
  color: vec3f,
  /// 1 where the paint's colour replaces its own.
  painted: f32,
  gloss: f32,
  /// How brightly it shines by itself while the lamps are lit.
  glow: f32,
  /// On its texture, if it has one.
  uv: vec2f,
}

struct Instance {
  /// A rotation and a uniform scale.
  worldFromMesh: mat3x3f,
  /// From the eye.
  position: vec3f,
}

/// The output of `basicCorner`, for shaders that need no vertex stage of their own.
struct BasicPoint {
  @builtin(position) pixel: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  @location(2) colorAndGloss: vec4f,
  @location(3) uv: vec2f,
}

var<storage> vertices: array<MeshVertex>;
var<storage> instances: array<Instance>;

fn basicCorner(instanceIndex: u32, vertexIndex: u32) -> BasicPoint {
  let instance = instances[instanceIndex];
  let corner = vertices[vertexIndex];
  let position = instance.position + instance.worldFromMesh * corner.position;
  return BasicPoint(
    view.clipFromWorld * vec4f(position, 1.0),
    position,
    instance.worldFromMesh * corner.normal,
    vec4f(corner.color, corner.gloss),
    corner.uv,
  );
}

/// An instance is scaled alike along all its axes.
fn scaleOf(instance: Instance) -> f32 {
  return length(instance.worldFromMesh * vec3f(0.0, 1.0, 0.0));
}
