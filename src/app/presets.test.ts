import { expect, test } from 'vitest';
import { merge } from '../core/options/resolve.ts';
import { SCENE_NAMES } from '../core/options/schema.ts';
import { hasGround, withDefaults } from '../scenes/common/catalog.ts';
import { chosenFor, NO_CHOICES, remembered, withPreset, withShowRecognised } from './choices.ts';
import { isShow, PRESETS } from './presets.ts';

/** Each step is the name of a scene or of a preset, or a patch. */
function after(first, ...steps) {
  let options = withDefaults(first);
  let choices = withShowRecognised(NO_CHOICES, options);
  for (const step of steps) {
    if (SCENE_NAMES.includes(step)) {
      choices = remembered(choices, options);
      options = withDefaults(chosenFor(step, choices));
    } else if (typeof step === 'string') {
      const next = withPreset(step, options, choices);
      [options, choices] = [withDefaults(next.chosen), next.choices];
    } else options = merge(options, step);
  }
  return options;
}

test("a preset ends a show, but leaves a scene's emitters and the user's", () => {
  expect(after({}, 'fireworks').emitters).toHaveLength(6);
  expect(after({}, 'fireworks', 'snow cannon', 'blizzard')).toEqual(after({ scene: 'field' }, 'blizzard'));
  expect(after(PRESETS.fireworks, 'blizzard')).toEqual(after({ scene: 'field' }, 'blizzard'));
  expect(after({ scene: 'campfire' }, 'blizzard').emitters).toHaveLength(4);
  expect(after({ emitters: [{ rate: 7 }] }, 'blizzard').emitters).toMatchObject([{ rate: 7 }]);
  expect(after({ emitters: [{ rate: 7 }] }, 'fireworks', 'thaw').emitters).toMatchObject([{ rate: 7 }]);
  expect(after({}, 'fireworks', { emitters: [{ rate: 9 }] }, 'thaw').emitters).toMatchObject([{ rate: 9 }]);
});

test.each(Object.keys(PRESETS))('%s changes nothing in another scene but the weather', (name) => {
  for (const from of ['snowfall', 'field', 'campfire']) {
    const own = PRESETS[name].scene ?? from;
    for (const scene of SCENE_NAMES.filter((other) => other !== own)) {
      const [seen, usual] = [after({ scene: from }, name, scene), withDefaults({ scene })];
      if (isShow(name) || !hasGround(scene)) expect(seen).toEqual(usual);
      for (const group of ['camera', 'emitters', 'vehicle']) expect(seen[group]).toEqual(usual[group]);
      if (scene === 'campfire') expect(seen.sun).toEqual(usual.sun);
    }
  }
});

test('the weather goes along outdoors, and a scene keeps what was chosen in it', () => {
  expect(after({}, 'blizzard', 'globe', 'field')).toEqual(after({ scene: 'field' }, 'blizzard'));
  expect(after({}, 'fireworks', 'blizzard', 'globe')).toEqual(withDefaults({ scene: 'globe' }));
  expect(after({}, 'fireworks', 'campfire', 'field')).toEqual(after({}, 'fireworks'));
  const mine = { emitters: [{ rate: 7 }], sun: { elevation: 40 }, camera: { fov: 30 }, seed: 5 };
  expect(after(mine, 'campfire')).toEqual(withDefaults({ scene: 'campfire', seed: 5 }));
  expect(after(mine, 'campfire', 'snowfall')).toEqual(withDefaults(mine));
});
