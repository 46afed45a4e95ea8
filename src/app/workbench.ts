import type { Load, SceneDocument, Start } from '../core/files/document.ts';
import { add, roundedTo, type Vec3 } from '../core/math.ts';
import { merge } from '../core/options/resolve.ts';
import type { Options, OptionsPatch, Snow } from '../index.ts';
import type { Decoded } from '../runtime/decoders.ts';
import type { Editor } from '../runtime/editor.ts';
import { Engine } from '../runtime/engine.ts';
import { SCENES } from '../scenes/common/catalog.ts';
import { Carrier, type Viewpoint } from './carrying.ts';
import { type Choices, chosenFor, remembered, withPreset, withShowRecognised } from './choices.ts';
import { headingOf } from './placing.ts';
import { isShow } from './presets.ts';

/** In metres. If a change of scene moves the camera this far, the user's models, lamps and emitters move with it. */
const CARRY_DISTANCE = 50;

/** The state that undo and redo restore. */
export interface Snapshot {
  options: Options;
  loads: Load[];
  start?: Start;
  choices: Choices;
}

/** The loaded heightmap, if there is one and the scene uses it. */
export function heightmapOf({ options, loads }: Pick<Snapshot, 'options' | 'loads'>): Load | undefined {
  return SCENES[options.scene].slots.includes('heightmap')
    ? loads.find(({ slot }) => slot === 'heightmap')
    : undefined;
}

/** The app controls playback and input itself, so it leaves those two options out of what it saves and restores. */
export function withoutPlayback({
  autoplay: _autoplay,
  interactive: _interactive,
  ...rest
}: OptionsPatch): OptionsPatch {
  return rest;
}

export function withoutPose({ camera, ...rest }: OptionsPatch): OptionsPatch {
  const { position: _position, target: _target, ...lens } = camera ?? {};
  return { ...rest, camera: lens };
}

/** Where the camera is on the ground, and the heightmap that the ground comes from, if any. */
interface CameraSite {
  viewpoint: Viewpoint;
  heightmap: Load | undefined;
}

/** The changes that the app makes to a scene. Each keeps what the user has added in view and on the ground. */
export class Workbench {
  readonly editor: Editor;
  /** The camera's site before the last move. It outlasts a visit to a scene that has no ground. */
  private lastSite: CameraSite | undefined;

  constructor(
    readonly snow: Snow,
    private choices: Choices,
  ) {
    this.editor = Engine.editorOf(snow);
  }

  get snapshot(): Snapshot {
    const { document } = this.editor;
    return { ...document, choices: remembered(this.choices, document.options) };
  }

  /** Sets options. If that reshapes the terrain, the lamps and the camera keep their height above it. */
  async set(patch: OptionsPatch): Promise<void> {
    const { snow } = this;
    const { terrain } = this.editor.outlook;
    const reshapes = patch.ground?.relief !== undefined || patch.seed !== undefined;
    if (!terrain || !reshapes) return snow.set(patch);
    const { lights, camera } = snow.options;
    const groundHeights = (): number[] =>
      [camera, ...lights].map(({ position: [x, , z] }) => terrain.bareAt(x, z));
    const before = groundHeights();
    await snow.set(patch);
    const [cameraRise = 0, ...lightRises] = groundHeights().map((height, at) =>
      roundedTo(height - (before[at] ?? 0), 2),
    );
    const raised = (point: Vec3, rise = 0): Vec3 => add(point, [0, rise, 0]);
    await snow.set({
      camera: { position: raised(camera.position, cameraRise), target: raised(camera.target, cameraRise) },
      lights: lights.map((light, at) => ({ ...light, position: raised(light.position, lightRises[at]) })),
    });
  }

  async goTo(scene: Options['scene']): Promise<void> {
    const { choices } = this.snapshot;
    await this.move({ options: chosenFor(scene, choices) });
    this.choices = choices;
  }

  async usePreset(name: string): Promise<void> {
    const { chosen, choices } = withPreset(name, this.snow.options, this.choices);
    if (isShow(name)) await this.stageShow(chosen, choices);
    else await this.open({ options: chosen });
    this.choices = choices;
  }

  /** Replaces the scene's files. `ready` are the new ones among them, already decoded. */
  async useLoads(loads: Load[], ready: Decoded[] = []): Promise<void> {
    const { document } = this.editor;
    const { options } = document;
    if (heightmapOf({ options, loads }) === heightmapOf(document))
      return this.open({ options, loads }, { ready });
    await this.move({ options: withoutPose(options), loads }, ready);
  }

  /** Returns to the scene's defaults, with no files. */
  async reset(): Promise<void> {
    const { choices, options } = this.snapshot;
    await this.open({ options: { scene: options.scene }, loads: [] }, { restart: true });
    this.choices = withShowRecognised(choices, this.snow.options);
  }

  async openScene(files: File[], hints: object): Promise<void> {
    const { choices } = this.snapshot;
    await this.snow.load('scene', files, hints);
    this.choices = withShowRecognised(choices, this.snow.options);
    this.lastSite = undefined;
  }

  /** Opens a document from undo or the history. Without `choices`, the options remembered for other scenes stay. */
  async restore(document: SceneDocument, choices?: Choices): Promise<void> {
    const before = this.snapshot.choices;
    await this.open(document);
    this.choices = choices ?? withShowRecognised(before, this.snow.options);
    this.lastSite = undefined;
  }

  private open(document: SceneDocument, how?: Parameters<Editor['open']>[1]): Promise<void> {
    const options = { quality: 'auto', size: 'auto', ...withoutPlayback(document.options) } as const;
    return this.editor.open({ ...document, options }, how);
  }

  /** A show is laid out around the origin. On a heightmap it goes to where the car or the sphere is. */
  private async stageShow(chosen: OptionsPatch, choices: Choices): Promise<void> {
    const { scene = this.snow.options.scene } = chosen;
    if (scene !== this.snow.options.scene)
      await this.move({ options: chosenFor(scene, { ...choices, shows: {} }) });
    const { lights, emitters } = this.snow.options;
    const bringsEmitters = JSON.stringify(chosen.emitters ?? []) !== JSON.stringify(emitters);
    await this.open({ options: { ...chosen, lights } });

    const { document, outlook } = this.editor;
    const { terrain } = outlook;
    if (!heightmapOf(document) || !terrain || !document.start) return;
    const groundAt = (x: number, z: number): number => terrain.bareAt(x, z);
    const origin: Viewpoint = { place: [0, 0], heading: 0, groundAt: () => 0 };
    const carrier = new Carrier(origin, { place: document.start.place, heading: 0, groundAt });
    const { camera } = document.options;
    const moved = carrier.options(document.options);
    const pose = { position: carrier.point(camera.position), target: carrier.point(camera.target) };
    await this.snow.set({
      ...moved,
      lights,
      emitters: bringsEmitters ? moved.emitters : undefined,
      camera: camera.mode === 'free' && bringsEmitters ? pose : undefined,
    });
  }

  /** Opens another scene or another heightmap. Models, lamps and emitters come along with the camera. */
  private async move(document: SceneDocument, ready?: Decoded[]): Promise<void> {
    this.lastSite = this.cameraSite ?? this.lastSite;
    await this.open(document, { ready });
    const last = this.lastSite;
    const now = this.cameraSite;
    if (!last || !now) return;
    const from = last.viewpoint.place;
    const to = now.viewpoint.place;
    const distance = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (last.heightmap === now.heightmap && distance < CARRY_DISTANCE) return;
    const carrier = new Carrier(last.viewpoint, now.viewpoint);
    const { options, loads } = this.editor.document;
    await this.open({ options: merge(options, carrier.options(options)), loads: carrier.loads(loads) });
  }

  /** Undefined in a scene that has no ground. */
  private get cameraSite(): CameraSite | undefined {
    const { outlook, document } = this.editor;
    const { eye, terrain } = outlook;
    if (!terrain) return undefined;
    const groundAt = (x: number, z: number): number => terrain.bareAt(x, z);
    return {
      viewpoint: { place: [eye[0], eye[2]], heading: headingOf(outlook), groundAt },
      heightmap: heightmapOf(document),
    };
  }
}
