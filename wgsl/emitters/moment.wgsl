// The uniforms of one step, and a switch for each optional feature. A feature that no emitter uses is compiled out.

struct Moment {
  /// How far the eye has moved since the last step.
  shift: vec3f,
  dt: f32,
  /// The phase that animates the turbulence, in radians, at the end of the step.
  phase: f32,
  /// The number of slots in the pool. In the list of notices.wgsl, an event's item is this plus its index.
  slots: u32,
  /// Metres of snow on open ground.
  lying: f32,
  /// Small particles are splatted if their emitter has this index or a higher one.
  firstSplatting: u32,
  /// The one colour of all alpha-blended particles that are splatted.
  splatColor: vec3f,
}

var<uniform> moment: Moment;

/// True if any emitter has attractors, vortices or turbulence.
override DRIVEN: bool = false;
/// True if any emitter takes the wind near the ground.
override LOCAL_WIND: bool = false;
/// True if any emitter's particles can hit a surface.
override COLLIDES: bool = false;
/// True if deaths or hits are recorded as events, for sub-emitters or deposits.
override REPORTS: bool = false;
/// True if the splatted particles are lit.
override LIT: bool = false;
/// True if a particle's path has no closed form, so that journey.wgsl must integrate it in substeps.
override EVENTFUL: bool = DRIVEN || LOCAL_WIND || COLLIDES || REPORTS;
