import bumpsShader from 'wgsl:ground/normal_map';
import * as THREE from 'three/webgpu';
import { generateTexture } from '../core/gpu/generate.ts';
import type { Gpu } from '../core/gpu/gpu.ts';
import { smoothstep, type Vec2, type Vec3 } from '../core/math.ts';
import type { GroundReading } from '../core/readings.ts';
import { spellOf } from '../core/spell.ts';
import type { Press } from '../core/terrain.ts';
import type { Overhead } from '../layer/api.ts';
import type { Camera } from '../layer/camera.ts';
import { Blanket } from '../systems/ground/blanket.ts';
import { createHeightTarget, HeightCamera, MAP_HEIGHT, type Patch } from './heights.ts';
import { SnowMaterial } from './material.ts';
import type { ThreeSnowSettings } from './options.ts';
import { compilePrints, type PrintKernels, Prints } from './prints.ts';
import { compileSheet, MAP_SIDE, Sheet, type SheetKernels } from './sheet.ts';
import { boxesOf, type Survey } from './survey.ts';

/** Metres between the vertices of each level. The last is 1,600 m wide. */
const SPACINGS = [0.0625, 0.16, 0.48, 1.6, 6.4];
/** A level lies ahead of the eye by this share of its width, and moves in steps of so many cells. */
const LEAD = 0.28;
const STEP = 16;
/** The maps' floor moves in steps of so many metres. */
const FLOOR_STEP = 200;
/** Metres of depth and of refill that are too few to show. */
const UNSEEN = 0.001;

type Parts = [SheetKernels, PrintKernels, bumps: GPUTexture];

/** The snow on a host's scene: its depth by the weather, its prints, and the meshes that show it around the camera. */
export class LyingSnow {
  private readonly blanket = new Blanket();
  private readonly camera: HeightCamera;
  private readonly prints: Prints;
  private readonly look: SnowMaterial;
  private readonly sheets: Sheet[];
  private readonly target = createHeightTarget(MAP_SIDE);
  private floor = -MAP_HEIGHT / 2;
  private frames = 0;
  private bounds = { signature: Number.NaN, box: new THREE.Box3() };
  /** What the objects last pressed. */
  private pressed = '';
  /** The levels that the scene reaches into. */
  private inUse: Sheet[] = [];

  private constructor(
    gpu: Gpu,
    renderer: THREE.Renderer,
    scene: THREE.Scene,
    [sheetKernels, printKernels, bumps]: Parts,
  ) {
    this.camera = new HeightCamera(renderer, scene);
    this.prints = new Prints(gpu, printKernels, this.camera);
    this.look = new SnowMaterial({ ...this.prints.bindings, bumps });
    this.sheets = SPACINGS.map(
      (spacing) => new Sheet(gpu, sheetKernels, spacing, renderer, this.look.material),
    );
  }

  static async create(gpu: Gpu, renderer: THREE.Renderer, scene: THREE.Scene): Promise<LyingSnow> {
    const parts = await Promise.all([
      compileSheet(gpu),
      compilePrints(gpu),
      generateTexture(gpu, bumpsShader, 512, 'rgba8unorm'),
    ]);
    return gpu.checked(
      () => new LyingSnow(gpu, renderer, scene, parts),
      ['The lying snow', 'Free some of it.'],
    );
  }

  /** On what faces the open sky. */
  get depth(): number {
    return this.blanket.openDepth;
  }

  get meshes(): THREE.Mesh[] {
    return this.depth > 0 ? this.inUse.map(({ mesh }) => mesh) : [];
  }

  configure({ ground, weather }: ThreeSnowSettings): void {
    if (ground.depth !== this.blanket.startDepth) this.blanket.reset(ground.depth);
    this.look.thawing.value = smoothstep(0, 2, weather.temperature);
  }

  advance(
    dt: number,
    { weather, ground }: ThreeSnowSettings,
    survey: Survey,
    camera: Camera,
    selfLit: boolean,
  ): void {
    const { prints, look } = this;
    const spell = spellOf(weather, dt * ground.timeLapse, 0);
    this.blanket.add(spell);
    prints.refilled += ground.refill * dt + spell.depth;
    look.refilled.value = prints.refilled;
    look.selfLit.value = Number(selfLit);
    this.floor = FLOOR_STEP * Math.round(camera.focus[1] / FLOOR_STEP) - MAP_HEIGHT / 2;
    this.follow(survey, camera, dt === 0);
    if (this.depth === 0) return;

    const values = { depth: this.depth, refilled: prints.refilled };
    const seen = (metres: number): number => Math.round(metres / UNSEEN);
    const pressed = String([
      survey.pressing.signature,
      survey.fixed.signature,
      seen(values.depth),
      seen(values.refilled),
    ]);
    if (pressed !== this.pressed) prints.pressObjects(survey, values.depth, this.floor);
    this.pressed = pressed;
    const cuts = String([prints.version, seen(Math.min(prints.refilled, prints.goneAt))]);
    // Only the first two levels are fine enough to be cut.
    for (const [level, sheet] of this.inUse.entries())
      sheet.raise(
        values,
        `${seen(values.depth)} ${level < 2 && cuts} `,
        prints.bindings,
        this.inUse[level - 1],
      );
  }

  /** The finest map that holds a box of air, or else the widest. */
  overheadOf(center: Vec3, size: Vec3): Overhead | undefined {
    const maps = this.inUse.flatMap(({ overhead }) => overhead ?? []);
    // The box's rim fades, and may stick out.
    const holds = (map: Overhead): boolean =>
      ([0, 1] as const).every(
        (axis) =>
          Math.abs(map.center[axis] - center[axis ? 2 : 0]) + 0.45 * size[axis ? 2 : 0] < map.size[axis] / 2,
      );
    return maps.find(holds) ?? maps.at(-1);
  }

  press(press: Press): void {
    this.prints.pressStroke({ ...press, depth: Math.min(press.depth, this.depth) });
  }

  read(points: Vec2[], { fixed }: Survey): Promise<GroundReading> {
    return this.prints.read(points, fixed, this.depth, this.floor);
  }

  dispose(): void {
    for (const part of [
      this.camera,
      this.prints,
      this.look,
      this.target,
      ...this.sheets.map(({ mesh }) => mesh.geometry),
    ])
      part.dispose();
  }

  /** While meshes keep moving, each level is drawn half as often as the one before it. A still frame catches up at once. */
  private follow({ fixed }: Survey, camera: Camera, still: boolean): void {
    if (fixed.signature !== this.bounds.signature) {
      const box = [...fixed.meshes].flatMap(boxesOf).reduce((all, one) => all.union(one), new THREE.Box3());
      this.bounds = { signature: fixed.signature, box };
    }
    const { min, max } = this.bounds.box;
    this.frames++;
    this.inUse = [];
    for (const [level, sheet] of this.sheets.entries()) {
      const patch = this.patchOf(sheet, camera);
      const due =
        sheet.signature !== fixed.signature && (still || this.frames % 2 ** level === (2 ** level) >> 1);
      if (due || JSON.stringify(patch) !== JSON.stringify(sheet.patch))
        sheet.survey(this.camera.render(this.target, fixed, patch), patch, fixed.signature);
      this.inUse.push(sheet);
      const [x, z] = patch.corner;
      if (
        Math.min(min.x - x, min.z - z, x + patch.width - max.x, z + patch.width - max.z) >
        2 * sheet.spacing
      )
        return;
    }
  }

  private patchOf({ spacing, width }: Sheet, { focus, forward, orthographic }: Camera): Patch {
    const step = STEP * spacing;
    const cornerOf = (axis: 0 | 2): number =>
      step * Math.round((focus[axis] + (orthographic ? 0 : LEAD * width * forward[axis]) - width / 2) / step);
    return { corner: [cornerOf(0), cornerOf(2)], width, floor: this.floor };
  }
}
