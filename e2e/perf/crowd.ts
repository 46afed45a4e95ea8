// Runs in the page: a three.js scene of many still boxes and one that turns, and what a frame of it costs.
import * as THREE from 'three/webgpu';
import { median } from '../../src/bench/statistics.ts';
import { createThreeSnow, type ThreeSnow, type ThreeSnowOptions } from '../../src/three/index.ts';

/** Metres between the boxes. */
const SPACING = 1.5;
const FRAME_TIME = 1 / 60;

export type CrowdKind = 'meshes' | 'instances';

/** Of a frame: the median milliseconds of the main thread, and the mean counts. */
export interface Cost {
  ms: number;
  draws: number;
  submits: number;
  raycasts: number;
}

const counts = { draws: 0, submits: 0, raycasts: 0 };

function count(owner: object, method: string, name: keyof typeof counts): void {
  const own = Reflect.get(owner, method);
  Reflect.set(owner, method, function (this: object, ...given: unknown[]) {
    counts[name]++;
    return own.apply(this, given);
  });
}

for (const method of ['draw', 'drawIndexed', 'drawIndirect', 'drawIndexedIndirect'])
  count(GPURenderPassEncoder.prototype, method, 'draws');
// Frames are recorded but not submitted, or a software adapter would compete with the main thread for the cores.
GPUQueue.prototype.submit = () => void counts.submits++;
count(THREE.Raycaster.prototype, 'intersectObjects', 'raycasts');

function boxesOf(kind: CrowdKind, total: number, material: THREE.Material): THREE.Object3D {
  const geometry = new THREE.BoxGeometry(0.6, 0.6, 0.6);
  const side = Math.ceil(Math.sqrt(total));
  const placeOf = (index: number): THREE.Vector3 =>
    new THREE.Vector3(
      SPACING * ((index % side) - side / 2),
      0.3,
      SPACING * (Math.floor(index / side) - side / 2),
    );
  if (kind === 'instances') {
    const mesh = new THREE.InstancedMesh(geometry, material, total);
    for (let index = 0; index < total; index++)
      mesh.setMatrixAt(index, new THREE.Matrix4().setPosition(placeOf(index)));
    return mesh;
  }
  const group = new THREE.Group();
  for (let index = 0; index < total; index++) {
    const mesh = new THREE.Mesh(geometry, material);
    mesh.position.copy(placeOf(index));
    group.add(mesh);
  }
  return group;
}

export class Crowd {
  readonly scene = new THREE.Scene();
  readonly camera = new THREE.PerspectiveCamera(50, 1.6, 0.1, 1000);
  readonly material = new THREE.MeshLambertMaterial({ color: 'firebrick' });
  readonly turning = new THREE.Mesh(new THREE.BoxGeometry(), this.material).translateY(1.5);
  readonly boxes: THREE.Object3D;
  isSnowy = false;
  private snow: ThreeSnow | undefined;

  private constructor(
    readonly renderer: THREE.WebGPURenderer,
    kind: CrowdKind,
    total: number,
  ) {
    const width = SPACING * Math.sqrt(total) + 40;
    const ground = new THREE.Mesh(new THREE.PlaneGeometry(width, width).rotateX(-Math.PI / 2), this.material);
    this.boxes = boxesOf(kind, total, this.material);
    this.scene.add(new THREE.HemisphereLight(), ground, this.boxes, this.turning);
    this.camera.position.set(0, 3, 8);
    this.camera.lookAt(0, 1, 0);
    renderer.setSize(160, 100);
  }

  static async create(kind: CrowdKind, total: number): Promise<Crowd> {
    return new Crowd(await new THREE.WebGPURenderer().init(), kind, total);
  }

  /** From now on its frames are drawn with snow. */
  async letItSnow(options: ThreeSnowOptions = {}): Promise<void> {
    const { renderer, scene, camera } = this;
    this.snow = await createThreeSnow(renderer, scene, camera, {
      quality: 'medium',
      flakes: { count: 1000 },
      ...options,
    });
    this.isSnowy = true;
  }

  /** `change` is called before each frame. The first `warming` are not counted. */
  async costOf(frames: number, warming: number, change: (frame: number) => void = () => {}): Promise<Cost> {
    const { renderer, scene, camera, snow } = this;
    const times: number[] = [];
    for (let frame = -warming; frame < frames; frame++) {
      await new Promise(requestAnimationFrame);
      if (frame === 0) Object.assign(counts, { draws: 0, submits: 0, raycasts: 0 });
      change(frame + warming);
      const begun = performance.now();
      if (snow && this.isSnowy) snow.render(FRAME_TIME);
      else renderer.render(scene, camera);
      if (frame >= 0) times.push(performance.now() - begun);
    }
    const { draws, submits, raycasts } = counts;
    return {
      ms: median(times),
      draws: draws / frames,
      submits: submits / frames,
      raycasts: raycasts / frames,
    };
  }
}

type Pair = Record<'bare' | 'snowy', Cost>;
export type Costs = Record<string, Pair>;

/** Frames with snow and without take turns, and the round in which it adds the median time is kept. */
export async function compare(kind: CrowdKind, total: number): Promise<Costs> {
  const crowd = await Crowd.create(kind, total);
  const { camera, turning } = crowd;
  await crowd.letItSnow();
  const [rounds, frames] = [7, 30];
  const changes = {
    'a box turns': () => turning.rotateY(0.05),
    'the camera turns': () => camera.rotateOnWorldAxis(camera.up, (2 * Math.PI) / frames),
  };
  const costs: Costs = {};
  for (const [name, change] of Object.entries(changes)) {
    const pairs: Pair[] = [];
    // The first rounds only warm up: three.js prepares a mesh when it first sees it.
    for (let round = -2; round < rounds; round++) {
      crowd.isSnowy = false;
      const bare = await crowd.costOf(frames, 0, change);
      crowd.isSnowy = true;
      const snowy = await crowd.costOf(frames, 0, change);
      if (round >= 0) pairs.push({ bare, snowy });
    }
    const addedBy = ({ bare, snowy }: Pair): number => snowy.ms - bare.ms;
    costs[name] = pairs.sort((a, b) => addedBy(a) - addedBy(b))[rounds >> 1] as Pair;
  }
  return costs;
}
