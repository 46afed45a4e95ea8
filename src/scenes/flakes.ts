// White, round flakes on black: the workload of benchmarks and physics tests.
import { onto } from '../core/gpu/frame.ts';
import { Emitters } from '../snow/emitters/emitters.ts';
import { Flakes } from '../snow/flakes/flakes.ts';
import { Wind } from '../snow/wind/wind.ts';
import type { Scene, SceneContext } from './common/scene.ts';

export async function createScene({ gpu, view, format }: SceneContext): Promise<Scene> {
  const flakes = new Flakes(gpu, { view, format });
  const emitters = new Emitters(gpu, { view, format });
  const wind = new Wind(gpu, flakes.volume);

  return {
    flakes,
    emitters,
    shake: (strength) => wind.gust(strength),

    configure(settings) {
      for (const system of [flakes, emitters, wind]) system.configure(settings);
    },

    encode(frame) {
      flakes.volume.place();
      wind.advance(frame);
      flakes.advance(frame, wind.field);
      emitters.advance(frame, flakes.bindings);
      if (!frame.picture) return;
      const splatted = flakes.drawOnBlack(frame);
      frame.render('picture', onto(frame.picture, splatted ? 'load' : 'clear'), (pass) => {
        flakes.drawInFront(pass);
        emitters.draw(pass);
      });
    },
  };
}
