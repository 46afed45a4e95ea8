// What systems report about themselves. These types are public, so they mention nothing of the GPU.
import type { Vec3 } from './math.ts';

/** Every flake's state, in world units and index order. */
export interface FlakeReading {
  /** x, y and z of each flake, in metres. */
  position: Float32Array;
  /** x, y and z of each flake, in m/s. */
  velocity: Float32Array;
  /** In metres. */
  diameter: Float32Array;
}

/** The living particles of one emitter, in no particular order. */
export interface ParticleReading {
  /** x, y and z of each, in metres. */
  position: Float32Array;
  /** x, y and z of each, in m/s, without the wind. */
  velocity: Float32Array;
  /** In metres. */
  size: Float32Array;
  /** In degrees. */
  angle: Float32Array;
}

/** The ground at a list of points, in metres. */
export interface GroundReading {
  /** Height of the bare ground. */
  terrain: Float32Array;
  /** Depth of the snow on it. */
  snow: Float32Array;
}

/** The weather where the camera is. */
export interface WeatherStats {
  /** In metres. */
  visibility: number;
  /** Of the snow on open ground, drifts and traces aside, in metres. */
  snowDepth: number;
}

export interface VehicleStats {
  /** On the snow between its wheels, in metres. */
  position: Vec3;
  /** In degrees: 0 toward +x and 90 toward +z. */
  heading: number;
  /** In m/s; negative in reverse. */
  speed: number;
  /** Metres driven. */
  distance: number;
}
