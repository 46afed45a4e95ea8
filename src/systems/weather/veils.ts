import sourcesShader from 'wgsl:weather/sources';
import streamsShader from 'wgsl:weather/streams';
import BEND_TILE from 'wgsl-const:weather/streams/BEND_TILE';
import STREAM_TILE_LENGTH from 'wgsl-const:weather/streams/STREAM_TILE_LENGTH';
import STREAM_TILE_WIDTH from 'wgsl-const:weather/streams/STREAM_TILE_WIDTH';
import streamsLayout from 'wgsl-struct:weather/streams/Streams';
import type { View } from '../../core/camera/view.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { radianceFormatOf } from '../../core/gpu/opaque.ts';
import { type Bindings, PREMULTIPLIED_OVER, RenderPipeline } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { clamp, dot, length, normalize, type Vec3, wrap } from '../../core/math.ts';
import { blowingThresholdOf } from '../../core/science/snowpack.ts';
import type { Settings } from '../../core/settings.ts';

/** Streams, and the bends in them, travel at these shares of the wind's speed. */
const STREAM_PACE = 0.55;
const BEND_PACE = 0.12;
/** Streams are at their thickest this many m/s above the threshold. */
const FULL_EXCESS = 8;

const hasClouds = ({ options }: Settings): boolean => options.weather.clouds.length > 0;
const blowsSteadily = ({ options: { wind, weather } }: Settings): boolean =>
  wind.speed > blowingThresholdOf(weather.temperature);

/** Snow and cloud too fine to be particles: streams that blow over the ground, and the clouds that snow falls from. */
export class Veils {
  private readonly uniforms: StructBuffer;
  private readonly streams: Deferred<RenderPipeline>;
  private readonly sources: Deferred<RenderPipeline>;
  /** The wind speed at which snow starts to blow, in m/s. */
  private threshold = Infinity;
  /** Of the streams, from 0 to 1. */
  private strength = 0;
  private hasClouds = false;
  /** Metres that the wind has blown. */
  private run = 0;

  constructor(
    gpu: Gpu,
    private readonly view: View,
  ) {
    const state = { targets: [{ format: radianceFormatOf(gpu), blend: PREMULTIPLIED_OVER }] };
    this.uniforms = uniforms(gpu, streamsLayout);
    this.sources = backlogOf(gpu).variant(hasClouds, () => RenderPipeline.compile(gpu, sourcesShader, state));
    // A gust can raise streams in any wind.
    this.streams = backlogOf(gpu).extra(
      () => RenderPipeline.compile(gpu, streamsShader, state),
      blowsSteadily,
    );
  }

  get visible(): boolean {
    return this.hasClouds || (this.strength > 0 && this.streams.value !== undefined);
  }

  configure(settings: Settings): void {
    this.threshold = blowingThresholdOf(settings.options.weather.temperature);
    this.hasClouds = hasClouds(settings);
  }

  advance({ dt }: Frame, wind: Vec3): void {
    this.strength = Math.sqrt(clamp((length(wind) - this.threshold) / FULL_EXCESS, 0, 1));
    if (this.strength === 0) return;
    this.run += length(wind) * dt;
    const downwind = normalize(wind);
    const along = dot(this.view.eye, downwind);
    const across = dot(this.view.eye, [-downwind[2], 0, downwind[0]]);
    this.uniforms.write({
      downwind: [downwind[0], downwind[2]],
      eyeInTile: [
        wrap((along - STREAM_PACE * this.run) / STREAM_TILE_LENGTH, 1),
        wrap(across / STREAM_TILE_WIDTH, 1),
      ],
      eyeInBends: [wrap((along - BEND_PACE * this.run) / BEND_TILE, 1), wrap(across / BEND_TILE, 1)],
      strength: this.strength,
    });
  }

  /** Draws into the scene's colour target, in linear light. */
  draw(pass: GPURenderPassEncoder, surroundings: Bindings): void {
    const bindings = { ...surroundings, ...this.view.bindings, streams: this.uniforms.buffer };
    if (this.hasClouds) this.sources.required.cover(pass, bindings);
    if (this.strength > 0) this.streams.value?.cover(pass, bindings);
  }
}
