import type * as THREE from 'three/webgpu';
import type { Area } from '../../core/window.ts';
import { type Box, centerOf, emptyBox, include, isEmpty, overlap } from '../../snow/lying/box.ts';
import type { Stamp } from '../../snow/lying/stamps.ts';
import { Space } from '../space.ts';
import { AssetCache } from './asset-cache.ts';
import { Body, type Role } from './body.ts';
import type { Clock } from './clock.ts';
import type { Mover } from './mover.ts';
import type { Traits } from './traits.ts';
import { Watched } from './watched.ts';

const ROLES: readonly unknown[] = ['coat', 'carry', 'press', 'clear'] satisfies Role[];

/** Is told what has changed in a host's scene. */
export interface Listener {
  /** Something that stands still has come to an area, or left it. */
  spoil(area: Area): void;
  /** The same for something that moves. */
  noteMover?(area: Area): void;
  /** A mesh is no longer drawn. */
  forget?(body: Body): void;
}

/** Selects a `LOD`'s level now. three.js would do so only as it draws, a frame too late for the snow. */
function chooseLevel(levels: THREE.LOD, camera: THREE.Camera): void {
  if (levels.autoUpdate) levels.update(camera);
}

/** `outer` is its parent's role. `false` means that the snow ignores it, which no descendant can override. */
function roleOf({ userData: { snow } }: THREE.Object3D, outer: Role | false): Role | false {
  if (snow === undefined || outer === false) return outer;
  return snow === false || ROLES.includes(snow) ? snow : outer;
}

function stampOf(before: Box, bounds: Box, clock: Clock): Stamp {
  if (isEmpty(before) || !clock.isRunning) return { bounds };
  const from = centerOf(before);
  const to = centerOf(bounds);
  return { bounds, way: [to[0] - from[0], to[2] - from[2]] };
}

/** Walks a host's scene once a frame, and reports only what has changed. */
export class SceneWatch {
  /** The meshes that are drawn and that snow cares about. */
  readonly bodies = new Map<THREE.Object3D, Body>();
  /** The movers that have at least one mesh that can carry a blanket. */
  readonly movers = new Set<Mover>();
  lights: THREE.Light[] = [];
  /** Contains all meshes that stand still. */
  bounds = emptyBox();
  /** An estimate of the ground's height, in metres: the median height of the still meshes' origins. */
  groundLevel = 0;
  /** All boxes are in its metres. */
  space = new Space();
  private readonly watched = new WeakMap<THREE.Object3D, Watched>();
  /** The objects in the order of the latest walk. */
  private readonly order: Watched[] = [];
  private readonly assets = new AssetCache();
  private readonly pressers = new Set<Body>();
  private readonly clock: Clock = { frame: 0, isRunning: false };
  private stamps: Stamp[] = [];
  /** Contains all still meshes that have changed since the stamps were last taken. */
  private spoilt = emptyBox();
  private areBoundsStale = false;
  /** How many objects, and how many bodies, the present walk has reached. */
  private visited = 0;
  private seen = 0;

  constructor(
    private readonly scene: THREE.Scene,
    private readonly listener: Listener,
  ) {}

  /** A call between frames gives no `dt`. The clock then stays running or paused, as it was. */
  update(camera: THREE.Camera, dt?: number): void {
    const { scene, clock, bodies } = this;
    clock.frame++;
    if (dt !== undefined) clock.isRunning = dt > 0;
    this.lights = [];
    this.visited = 0;
    this.seen = 0;
    if (scene.matrixWorldAutoUpdate) scene.updateMatrixWorld();
    this.visit(scene, undefined, 'lie', camera);
    this.order.length = this.visited;
    if (this.seen < bodies.size) {
      for (const body of bodies.values()) {
        const watched = this.watched.get(body.mesh) as Watched;
        if (watched.seenAt !== clock.frame) this.remove(body, watched);
      }
    }
    if (this.areBoundsStale) this.updateBounds();
  }

  /** Stops three.js from updating the scene's matrices while `draw` runs, since `update` has just done that. */
  withMatricesAsTheyAre(draw: () => void): void {
    const { scene } = this;
    const { matrixWorldAutoUpdate } = scene;
    scene.matrixWorldAutoUpdate = false;
    try {
      draw();
    } finally {
      scene.matrixWorldAutoUpdate = matrixWorldAutoUpdate;
    }
  }

  /** A change of space drops all bodies, so that the next `update` measures them again. */
  useSpace(space: Space): void {
    if (space.equals(this.space)) return;
    for (const body of this.bodies.values()) this.remove(body, this.watched.get(body.mesh) as Watched);
    this.space = space;
  }

  /** For a mesh that only another camera sees, on another three.js layer or in a `LOD`: its material's traits, if it wears snow. */
  traitsOfUnseen(object: THREE.Object3D, material: THREE.Material): Traits | undefined {
    if (this.watched.get(object)?.shownAt === this.clock.frame) return undefined;
    const { isMesh, material: own } = object as THREE.Mesh;
    if (!isMesh || 'isLineSegments2' in object || ![own].flat().includes(material)) return undefined;
    const fromRoot = [object];
    object.traverseAncestors((ancestor) => fromRoot.unshift(ancestor));
    const role = fromRoot.reduce<Role | false>((outer, one) => roleOf(one, outer), 'lie');
    const wearsSnow = fromRoot[0] === this.scene && role && role !== 'press' && role !== 'clear';
    return wearsSnow ? this.assets.ofMaterial(material).in(this.clock.frame) : undefined;
  }

  /** The stamps since the last call. Resting bodies stamp again where the scene has changed, or everywhere with `renewsAll`. */
  takeStamps(renewsAll: boolean): Stamp[] {
    const { spoilt } = this;
    if (renewsAll || !isEmpty(spoilt)) {
      for (const body of this.pressers) {
        if (body.isPressingInMotion || !(renewsAll || overlap(body.box, spoilt))) continue;
        this.stampAtRest(body);
      }
    }
    this.spoilt = emptyBox();
    return this.stamps.splice(0);
  }

  private visit(
    object: THREE.Object3D,
    parent: Watched | undefined,
    outer: Role | false,
    camera: THREE.Camera,
  ): void {
    if (!object.visible) return;
    const watched = this.nextWatched(object);
    const role = roleOf(object, outer);
    if (role) watched.update(parent, this.clock, object.userData.snow === 'carry');
    if (watched.kind !== 'other' && object.layers.test(camera.layers)) {
      watched.shownAt = this.clock.frame;
      if (watched.kind === 'light') this.lights.push(object as THREE.Light);
      else if (watched.kind === 'levels') chooseLevel(object as THREE.LOD, camera);
      else if (role) this.visitMesh(object as THREE.Mesh, watched, role);
    }
    const { children } = object;
    for (let index = 0; index < children.length; index++)
      this.visit(children[index] as THREE.Object3D, watched, role, camera);
  }

  /** Objects mostly come in the order of the frame before, which spares looking them up. */
  private nextWatched(object: THREE.Object3D): Watched {
    let watched = this.order[this.visited];
    if (watched?.object !== object) {
      watched = this.watched.get(object) ?? new Watched(object);
      this.watched.set(object, watched);
      this.order[this.visited] = watched;
    }
    this.visited++;
    return watched;
  }

  private visitMesh(mesh: THREE.Mesh, watched: Watched, role: Role): void {
    const { frame } = this.clock;
    if (!watched.isAsBefore(mesh, role, frame) && !this.examine(mesh, watched, role)) return;
    watched.seenAt = frame;
    this.seen++;
  }

  /** Returns false for a mesh that holds no snow. */
  private examine(mesh: THREE.Mesh, watched: Watched, role: Role): boolean {
    const { assets, clock } = this;
    const materials = [mesh.material].flat().map((material) => assets.ofMaterial(material));
    const geometry = assets.ofGeometry(mesh.geometry);
    const traits = materials.map((material) => material.in(clock.frame));
    if (!traits.some(({ holdsSnow }) => holdsSnow)) return false;
    const body = watched.body ?? new Body(mesh);
    if (!watched.body) this.bodies.set(mesh, body);
    watched.body = body;
    body.traits = traits;
    const wasStill = body.standsStill;
    const hasNewRole = role !== body.role || watched.mover !== body.mover;
    const isReshaped = body.noteShape(clock, geometry.in(clock.frame).signature) || hasNewRole;
    if (isReshaped) this.assignRole(body, role, watched.mover);
    if (isReshaped || watched.hasMoved) this.place(body, wasStill);
    else if (body.instances) this.followInstances(body);
    else if (body.isPressingInMotion) this.stampAtRest(body);
    if (body.isSimple && materials[0]) watched.remember(role, geometry, materials[0], clock.frame);
    else watched.forget();
    return true;
  }

  /** Puts a body into the sets that it now belongs to. */
  private assignRole(body: Body, role: Role, mover: Mover | undefined): void {
    const wasCarried = body.mover?.bodies.has(body) === true;
    body.role = role;
    if (wasCarried) this.detachFromMover(body);
    body.mover = mover;
    if (mover && body.carriesBlanket) {
      mover.bodies.add(body);
      mover.version++;
      this.movers.add(mover);
    }
    if (body.leavesPrints) this.pressers.add(body);
    else this.pressers.delete(body);
  }

  private detachFromMover(body: Body): void {
    const { mover } = body;
    if (!mover?.bodies.delete(body)) return;
    mover.version++;
    if (mover.bodies.size === 0) this.movers.delete(mover);
  }

  /** Measures a body that has moved or changed shape, reports its old and new boxes, and stamps its prints. */
  private place(body: Body, wasStill: boolean): void {
    const before = body.box;
    body.measure(this.space);
    this.reportChange(before, wasStill, body);
    this.reportChange(body.box, body.standsStill, body);
    if (!body.leavesPrints) return;
    const stamp = stampOf(before, body.box, this.clock);
    // A skinned figure's feet do not slide along with its body, so its prints are not smeared.
    const way = stamp.way && 'skeleton' in body.mesh ? ([0, 0] as const) : stamp.way;
    for (const bounds of body.instances?.allBoxes() ?? [body.box]) this.stamps.push({ bounds, way });
    body.isPressingInMotion = way !== undefined && !body.instances;
  }

  private followInstances(body: Body): void {
    const changes = body.instances?.update(this.clock, body.leavesPrints) ?? [];
    for (const { before, now, wasStill, isStill } of changes) {
      if (body.standsStill && wasStill) this.reportChange(before, true, body);
      if (body.standsStill && isStill) this.reportChange(now, true, body);
      if (body.leavesPrints && !isEmpty(now)) this.stamps.push(stampOf(before, now, this.clock));
    }
  }

  private stampAtRest(body: Body): void {
    body.isPressingInMotion = false;
    for (const bounds of body.instances?.allBoxes() ?? [body.box]) this.stamps.push({ bounds });
  }

  private reportChange(box: Box, isStill: boolean, { wearsSnow }: Body): void {
    if (isEmpty(box)) return;
    if (isStill) {
      this.listener.spoil(box);
      include(this.spoilt, box);
      this.areBoundsStale = true;
    } else if (wearsSnow) {
      this.listener.noteMover?.(box);
    }
  }

  private remove(body: Body, watched: Watched): void {
    this.reportChange(body.box, body.standsStill, body);
    this.detachFromMover(body);
    this.bodies.delete(body.mesh);
    this.pressers.delete(body);
    watched.body = undefined;
    watched.forget();
    this.listener.forget?.(body);
  }

  private updateBounds(): void {
    const still = [...this.bodies.values()].filter((body) => body.standsStill && !isEmpty(body.box));
    const heights = Float64Array.from(still, ({ mesh }) => this.space.positionOf(mesh)[1]).sort();
    this.bounds = still.reduce((all, { box }) => include(all, box), emptyBox());
    this.groundLevel = heights[(heights.length - 1) >> 1] ?? 0;
    this.areBoundsStale = false;
  }
}
