import { checkField, defaultsOf, mergeGroup } from '../core/options/merge.ts';
import { schema } from '../core/options/schema.ts';
import { lightOf } from '../snow/world.ts';
import type { LayerFrame, LayerHost, SnowLayer } from './api.ts';
import { cameraOf } from './camera.ts';
import { checkDevice, checkFrame, checkHost } from './checks.ts';
import { checkDaylight, checkFog } from './daylight.ts';
import { Lifetime } from './lifetime.ts';
import { type LayerOptions, type LayerSettings, layerSchema } from './options.ts';
import { HostedSnowfall } from './snowfall.ts';

/** What an `auto` count comes to: the host has its own work to fit in the frame. */
const USUAL_COUNT = 250_000;

function record(snowfall: HostedSnowfall, encoder: GPUCommandEncoder, frame: LayerFrame): void {
  const { color, resolveTarget, depth, overhead, dt } = frame;
  const lights = checkField('lights', schema.lights, frame.lights ?? []).map(lightOf);
  const camera = cameraOf(frame);
  const step = { dt, camera, overhead, lights, daylight: checkDaylight(frame), fog: checkFog(frame) };
  if (!snowfall.fit([depth.width, depth.height])) return;
  snowfall.step(encoder, step);
  snowfall.draw(encoder, { camera, color, resolveTarget, depth });
}

/** Makes falling snow for a host's own WebGPU frames. It owns no canvas and no loop. */
export async function createSnowLayer(given: LayerHost, options: LayerOptions = {}): Promise<SnowLayer> {
  checkHost(given);
  checkDevice(given.device);
  const host = { ...given };
  const snowfall = await HostedSnowfall.create({ host });
  const lifetime = new Lifetime('This layer was destroyed. Call createSnowLayer for a new one.');
  let settings = defaultsOf(layerSchema) as LayerSettings;
  const layer: SnowLayer = {
    get options() {
      return structuredClone(settings);
    },
    record(encoder, frame) {
      lifetime.assertAlive();
      checkFrame(frame, host);
      record(snowfall, encoder, frame);
    },
    set: (patch) =>
      lifetime.inTurn(async () => {
        const chosen = mergeGroup(layerSchema, settings, patch, '') as LayerSettings;
        await snowfall.apply(chosen, { usualCount: USUAL_COUNT, files: {} });
        lifetime.assertAlive();
        settings = chosen;
      }),
    destroy: () => lifetime.end(() => snowfall.gpu.releaseAll()),
  };
  await layer.set(options).catch((error) => {
    layer.destroy();
    throw error;
  });
  return layer;
}
