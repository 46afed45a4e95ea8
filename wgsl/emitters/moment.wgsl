// What the kernels are told of each step, and the features that any emitter uses. The code of the others is left out.

struct Moment {
  /// How far the eye has moved since the last step.
  shift: vec3f,
  dt: f32,
  /// In radians, at the end of the step: what turns the eddies.
  phase: f32,
  /// In the pool. One list holds the free slots and then the events, whose items start here.
  slots: u32,
  /// Metres of snow on open ground.
  lying: f32,
  /// Small particles are splatted from this emitter on. Those that cover what is behind them all have this colour.
  firstSplatting: u32,
  splatColor: vec3f,
}

var<uniform> moment: Moment;

/// Attractors, vortices or turbulence; the wind near the ground; collisions; and events.
override DRIVEN: bool = false;
override LOCAL_WIND: bool = false;
override COLLIDES: bool = false;
override REPORTS: bool = false;
/// True if the splatted particles are lit.
override LIT: bool = false;
/// With any of the first four, no one formula gives a particle's path.
override EVENTFUL: bool = DRIVEN || LOCAL_WIND || COLLIDES || REPORTS;
