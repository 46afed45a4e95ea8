import { checkField } from '../core/options/merge.ts';
import { schema } from '../core/options/schema.ts';
import { lightOf } from '../snow/world.ts';
import type { LayerHost, SnowLayer } from './api.ts';
import { checkDevice, checkHost } from './checks.ts';
import { type LayerOptions, type LayerSettings, layerSchema } from './options.ts';
import { HostedSnowfall } from './snowfall.ts';

/** Makes falling snow for a host's own WebGPU frames. It owns no canvas and no loop. */
export async function createSnowLayer(host: LayerHost, options: LayerOptions = {}): Promise<SnowLayer> {
  checkHost(host);
  checkDevice(host.device);
  const snowfall = await HostedSnowfall.create<LayerSettings>({
    host: { ...host },
    schema: layerSchema,
    destroyed: 'This layer was destroyed. Call createSnowLayer for a new one.',
  });
  await snowfall.set(options).catch((error) => {
    snowfall.destroy();
    throw error;
  });
  return {
    get options() {
      return structuredClone(snowfall.chosen);
    },
    record: (encoder, frame) =>
      snowfall.record(encoder, {
        ...frame,
        lights: checkField('lights', schema.lights, frame.lights ?? []).map(lightOf),
      }),
    set: (patch) => snowfall.set(patch),
    destroy: () => snowfall.destroy(),
  };
}
