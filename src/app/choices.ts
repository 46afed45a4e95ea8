// Remembers the user's options across changes of scene. Each value is stored under an owner, which decides where it
// applies: one scene, a group of like scenes ('outdoors', 'daylight'), 'all', or the show that is on in a scene.
// A show is a preset that names its own scene: see `isShow`.
import { listFields, merge, patchAt, valueAt } from '../core/options/resolve.ts';
import type { Options, OptionsPatch } from '../index.ts';
import { hasGround, withoutDefaults } from '../scenes/common/catalog.ts';
import { hasShowIntact, isShow, PRESETS } from './presets.ts';

type SceneName = Options['scene'];

/** Only data, so that it can be stored in `history.state`. */
export interface Choices {
  /** Options that differ from their defaults, by `keyOf` their owner and path: `outdoors wind.speed`. */
  values: Record<string, unknown>;
  /** For each scene, the name of the show that is on there. */
  shows: Partial<Record<SceneName, string>>;
}

/** Scenes with ground share these. */
const OUTDOOR_PATHS = /^(weather|wind|ground|lights|flakes\.(habit|diameter|volume))\b/;
/** The scenes that begin in the same daylight, with no emitters, share these. */
const DAYLIGHT_PATHS = /^(sun|emitters)\b/;
const DAYLIT_SCENES: SceneName[] = ['snowfall', 'field'];
const POSE_PATHS = ['camera.position', 'camera.target'];
const PATHS = listFields()
  .map(([path]) => path)
  .filter((path) => path !== 'scene');

const keyOf = (owner: string | undefined, path: string): string => `${owner} ${path}`;

/**
 * The camera's pose has no owner unless a show sets it. So it is forgotten, and a scene opens looking at its
 * subject.
 */
function ownerOf(path: string, scene: SceneName, { shows }: Choices): string | undefined {
  const show = PRESETS[shows[scene] ?? ''];
  if (show && valueAt(show, path) !== undefined) return `show-in-${scene}`;
  if (POSE_PATHS.includes(path)) return undefined;
  if (path.startsWith('camera.')) return scene;
  if (DAYLIGHT_PATHS.test(path)) return DAYLIT_SCENES.includes(scene) ? 'daylight' : scene;
  if (OUTDOOR_PATHS.test(path)) return hasGround(scene) ? 'outdoors' : scene;
  return 'all';
}

/** Works out which show, if any, is on. Options that come from a link or a file do not name it. */
export function withShowRecognised(choices: Choices, options: Options): Choices {
  const show = Object.keys(PRESETS).find((name) => hasShowIntact(name, options));
  return { ...choices, shows: { ...choices.shows, [options.scene]: show } };
}

export const NO_CHOICES: Choices = { values: {}, shows: {} };

/** The choices, brought up to date with the options of the scene that is shown. */
export function remembered(choices: Choices, options: Options): Choices {
  const chosen = withoutDefaults(options);
  const values = { ...choices.values };
  for (const path of PATHS) {
    const owner = ownerOf(path, options.scene, choices);
    if (owner) values[keyOf(owner, path)] = valueAt(chosen, path);
  }
  return { ...choices, values };
}

/** The remembered options that apply to a scene. */
export function chosenFor(scene: SceneName, choices: Choices): OptionsPatch {
  const patches = PATHS.map((path) =>
    patchAt(path, choices.values[keyOf(ownerOf(path, scene, choices), path)]),
  );
  return withoutEmptyGroups(patches.reduce<OptionsPatch>(merge, { scene }));
}

function withoutEmptyGroups(patch: OptionsPatch): OptionsPatch {
  return Object.fromEntries(Object.entries(patch).filter(([, value]) => JSON.stringify(value) !== '{}'));
}

/**
 * The options to open for a preset, and the choices after it. A preset ends the show that was on in its scene.
 * That show's emitters stay if the user has edited them.
 */
export function withPreset(
  name: string,
  options: Options,
  before: Choices,
): { chosen: OptionsPatch; choices: Choices } {
  const preset = PRESETS[name] ?? {};
  const scene = preset.scene ?? options.scene;
  const endingShow = before.shows[scene];
  const choices = { ...remembered(before, options), shows: { ...before.shows, [scene]: undefined } };
  const isSameScene = scene === options.scene;
  const keepsCamera = isSameScene && !PRESETS[endingShow ?? '']?.camera;
  const wasShowEdited = endingShow && isSameScene && !hasShowIntact(endingShow, options);
  const kept = {
    camera: keepsCamera ? options.camera : undefined,
    emitters: wasShowEdited ? options.emitters : undefined,
  };
  const chosen = [kept, preset].reduce<OptionsPatch>(merge, chosenFor(scene, choices));
  return {
    chosen,
    choices: isShow(name) ? { ...choices, shows: { ...choices.shows, [scene]: name } } : choices,
  };
}
