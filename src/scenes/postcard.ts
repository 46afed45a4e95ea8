// Flat, spinning flakes over a picture.
import { onto } from '../core/gpu/frame.ts';
import { generateCrystals } from '../snow/flakes/crystals.ts';
import { Flakes } from '../snow/flakes/flakes.ts';
import { AIR } from '../snow/flakes/medium.ts';
import { CARD, Postcard } from '../systems/postcard/postcard.ts';
import type { Scene, SceneContext } from './common/scene.ts';

export async function createScene({ gpu, view, format }: SceneContext): Promise<Scene> {
  const [crystals, postcard] = await Promise.all([generateCrystals(gpu), Postcard.create(gpu, format)]);
  const flakes = new Flakes(gpu, {
    view,
    format,
    crystals,
    medium: { ...CARD, shaders: { ...AIR.shaders, ...CARD.shaders } },
  });

  return {
    flakes,
    shake: (strength) => postcard.gust(strength),

    configure(settings) {
      flakes.configure(settings);
      postcard.configure(settings);
    },

    encode(frame) {
      flakes.inPlay = postcard.advance(frame, flakes.stored);
      flakes.advance(frame, postcard.bindings);
      if (!frame.picture) return;
      frame.render('picture', onto(frame.picture), (pass) => {
        postcard.draw(pass, flakes.bindings);
        flakes.drawInFront(pass);
      });
    },
  };
}
