// White, round flakes on black: the workload of benchmarks and physics tests.
import { onto } from '../core/gpu/frame.ts';
import { Flakes } from '../systems/flakes/flakes.ts';
import { Wind } from '../systems/wind/wind.ts';
import type { Scene, SceneContext } from './scene.ts';

export async function createScene({ gpu, view, format }: SceneContext): Promise<Scene> {
  const flakes = new Flakes(gpu, { view, format });
  const wind = new Wind(gpu, flakes.volume);

  return {
    flakes,
    shake: (strength) => wind.gust(strength),

    configure(settings) {
      flakes.configure(settings);
      wind.configure(settings);
    },

    encode(frame) {
      flakes.volume.place();
      wind.advance(frame);
      flakes.advance(frame, wind.field);
      if (frame.picture) frame.render('picture', onto(frame.picture), (pass) => flakes.drawInFront(pass));
    },
  };
}
