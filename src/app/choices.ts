// What the user has chosen for each scene. Scenes that are alike share some options, and the others are a scene's own.
import { listFields, merge, patchAt, valueAt } from '../core/options/resolve.ts';
import type { Options, OptionsPatch } from '../index.ts';
import { hasGround, withoutDefaults } from '../scenes/common/catalog.ts';
import { hasShowIntact, isShow, PRESETS } from './presets.ts';

type SceneName = Options['scene'];

/** Plain data, which a browser can keep with its history. */
export interface Choices {
  /** Options that differ from their defaults, each under its owner and its path: `outdoors wind.speed`. */
  values: Record<string, unknown>;
  /** The show that is on in a scene. */
  shows: Partial<Record<SceneName, string>>;
}

/** Scenes with ground share these. */
const OF_OUTDOORS = /^(weather|wind|ground|lights|flakes\.(habit|diameter|volume))\b/;
/** The scenes that begin in the same daylight, with no emitters, share these. */
const OF_DAYLIGHT = /^(sun|emitters)\b/;
const DAYLIT: SceneName[] = ['snowfall', 'field'];
const POSE = ['camera.position', 'camera.target'];
const PATHS = listFields()
  .map(([path]) => path)
  .filter((path) => path !== 'scene');

/** Nobody owns a pose, unless it is a show's: a scene opens with a view of its subject. */
function ownerOf(path: string, scene: SceneName, { shows }: Choices): string | undefined {
  const show = PRESETS[shows[scene] ?? ''];
  if (show && valueAt(show, path) !== undefined) return `show-in-${scene}`;
  if (POSE.includes(path)) return undefined;
  if (path.startsWith('camera.')) return scene;
  if (OF_DAYLIGHT.test(path)) return DAYLIT.includes(scene) ? 'daylight' : scene;
  if (OF_OUTDOORS.test(path)) return hasGround(scene) ? 'outdoors' : scene;
  return 'all';
}

/** For options that come from a link or a file. */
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
    if (owner) values[`${owner} ${path}`] = valueAt(chosen, path);
  }
  return { ...choices, values };
}

export function chosenFor(scene: SceneName, choices: Choices): OptionsPatch {
  const patches = PATHS.map((path) =>
    patchAt(path, choices.values[`${ownerOf(path, scene, choices)} ${path}`]),
  );
  return withoutEmptyGroups(patches.reduce<OptionsPatch>(merge, { scene }));
}

function withoutEmptyGroups(patch: OptionsPatch): OptionsPatch {
  return Object.fromEntries(Object.entries(patch).filter(([, value]) => JSON.stringify(value) !== '{}'));
}

/** A preset ends the show that was on in its scene. Emitters of that show stay if the user has changed them. */
export function withPreset(
  name: string,
  options: Options,
  before: Choices,
): { chosen: OptionsPatch; choices: Choices } {
  const preset = PRESETS[name] ?? {};
  const scene = preset.scene ?? options.scene;
  const ending = before.shows[scene];
  const choices = { ...remembered(before, options), shows: { ...before.shows, [scene]: undefined } };
  const staysPut = scene === options.scene && !PRESETS[ending ?? '']?.camera;
  const wasChanged = ending && scene === options.scene && !hasShowIntact(ending, options);
  const kept = {
    camera: staysPut ? options.camera : undefined,
    emitters: wasChanged ? options.emitters : undefined,
  };
  const chosen = [kept, preset].reduce<OptionsPatch>(merge, chosenFor(scene, choices));
  return {
    chosen,
    choices: isShow(name) ? { ...choices, shows: { ...choices.shows, [scene]: name } } : choices,
  };
}
