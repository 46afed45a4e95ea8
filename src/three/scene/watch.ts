import type * as THREE from 'three/webgpu';
import type { Area } from '../../core/window.ts';
import { type Box, centerOf, emptyBox, include, isEmpty, overlap } from '../../snow/lying/box.ts';
import type { Stamp } from '../../snow/lying/stamps.ts';
import { Body, type Role } from './body.ts';
import type { Clock } from './clock.ts';
import type { Mover } from './mover.ts';
import { Pose } from './poses.ts';
import { type Traits, traitsOf } from './traits.ts';

const ROLES: readonly unknown[] = ['coat', 'carry', 'press', 'clear'] satisfies Role[];

/** Hears what has changed in a host's scene. */
export interface Listener {
  /** Something that stands still has come to an area, or left it. */
  spoil(area: Area): void;
  /** The same for something that moves. */
  noteMover(area: Area): void;
  /** A mesh is no longer drawn. */
  forget(body: Body): void;
}

interface Watched {
  pose: Pose;
  body?: Body;
}

const isSurface = (object: THREE.Object3D): object is THREE.Mesh =>
  (object as THREE.Mesh).isMesh === true && !('isLineSegments2' in object);

function stampOf(before: Box, bounds: Box, clock: Clock): Stamp {
  if (isEmpty(before) || !clock.isRunning) return { bounds };
  const [from, to] = [centerOf(before), centerOf(bounds)];
  return { bounds, way: [to[0] - from[0], to[2] - from[2]] };
}

/** Follows a host's scene from frame to frame, and tells only of what has changed. */
export class SceneWatch {
  /** The meshes that are drawn and that snow cares about. */
  readonly bodies = new Map<THREE.Object3D, Body>();
  /** Those that have meshes to carry a blanket. */
  readonly movers = new Set<Mover>();
  lights: THREE.Light[] = [];
  /** Holds all that stands still. */
  bounds = emptyBox();
  /** About the height of the ground: that of the middle one of the still meshes. */
  groundLevel = 0;
  private readonly watched = new WeakMap<THREE.Object3D, Watched>();
  private readonly traits = new WeakMap<THREE.Material, { frame: number; traits: Traits }>();
  private readonly pressers = new Set<Body>();
  private readonly clock: Clock = { frame: 0, isRunning: false };
  private stamps: Stamp[] = [];
  /** Holds what has been spoilt since the stamps were last taken. */
  private spoilt = emptyBox();
  private areBoundsStale = false;
  private seen = 0;

  constructor(
    private readonly scene: THREE.Scene,
    private readonly listener: Listener,
  ) {}

  /** Between frames there is no `dt`, and the clock runs if it did in the latest. */
  update(camera: THREE.Camera, dt?: number): void {
    const { scene, clock, bodies } = this;
    clock.frame++;
    if (dt !== undefined) clock.isRunning = dt > 0;
    this.lights = [];
    this.seen = 0;
    if (scene.matrixWorldAutoUpdate) scene.updateMatrixWorld();
    this.visit(scene, undefined, 'lie', camera);
    if (this.seen < bodies.size) {
      for (const body of bodies.values()) if (body.seenAt !== clock.frame) this.remove(body);
    }
    if (this.areBoundsStale) this.measure();
  }

  /** What has pressed the snow since the last call. With `renewsAll`, all that rests on it presses again too. */
  takeStamps(renewsAll: boolean): Stamp[] {
    const { spoilt } = this;
    if (renewsAll || !isEmpty(spoilt)) {
      for (const body of this.pressers) {
        if (body.isTreading || !(renewsAll || overlap(body.box, spoilt))) continue;
        this.rest(body);
      }
    }
    this.spoilt = emptyBox();
    return this.stamps.splice(0);
  }

  private visit(
    object: THREE.Object3D,
    parent: Pose | undefined,
    outer: Role | false,
    camera: THREE.Camera,
  ): void {
    if (!object.visible) return;
    const { snow } = object.userData;
    const role = outer !== false && snow !== false && (ROLES.includes(snow) ? (snow as Role) : outer);
    const isDrawn = object.layers.test(camera.layers);
    if (isDrawn && (object as THREE.Light).isLight) this.lights.push(object as THREE.Light);
    if (isDrawn && (object as THREE.LOD).isLOD && (object as THREE.LOD).autoUpdate)
      (object as THREE.LOD).update(camera);
    let pose: Pose | undefined;
    if (role) {
      const watched = this.watched.get(object) ?? this.start(object);
      pose = watched.pose;
      pose.update(parent, this.clock, snow === 'carry');
      if (isDrawn && isSurface(object)) this.see(object, watched, role);
    }
    for (const child of object.children) this.visit(child, pose, role, camera);
  }

  private start(object: THREE.Object3D): Watched {
    const watched = { pose: new Pose(object) };
    this.watched.set(object, watched);
    return watched;
  }

  private traitsFor(material: THREE.Material): Traits {
    const { frame } = this.clock;
    const known = this.traits.get(material);
    if (known?.frame === frame) return known.traits;
    const traits = traitsOf(material);
    this.traits.set(material, { frame, traits });
    return traits;
  }

  private see(mesh: THREE.Mesh, watched: Watched, role: Role): void {
    const { material } = mesh;
    const traits = Array.isArray(material)
      ? material.map((one) => this.traitsFor(one))
      : [this.traitsFor(material)];
    if (!traits.some(({ holdsSnow }) => holdsSnow)) return;
    if (!watched.body) {
      watched.body = new Body(mesh);
      this.bodies.set(mesh, watched.body);
    }
    const { body, pose } = watched;
    const wasStill = body.standsStill;
    body.seenAt = this.clock.frame;
    body.traits = traits;
    this.seen++;
    const isRecast = role !== body.role || pose.mover !== body.mover;
    const isReshaped = body.noteShape(this.clock) || isRecast;
    if (isReshaped) this.cast(body, role, pose.mover);
    if (isReshaped || pose.hasMoved) this.place(body, wasStill);
    else if (body.copies) this.followCopies(body);
    else if (body.isTreading) this.rest(body);
  }

  /** Puts a body into the sets that it now belongs to. */
  private cast(body: Body, role: Role, mover: Mover | undefined): void {
    const wasCarried = body.mover?.bodies.has(body) === true;
    Object.assign(body, { role });
    if (wasCarried) this.unload(body);
    body.mover = mover;
    if (mover && body.carriesBlanket) {
      mover.bodies.add(body);
      mover.version++;
      this.movers.add(mover);
    }
    if (body.leavesPrints) this.pressers.add(body);
    else this.pressers.delete(body);
  }

  private unload(body: Body): void {
    const { mover } = body;
    if (!mover?.bodies.delete(body)) return;
    mover.version++;
    if (mover.bodies.size === 0) this.movers.delete(mover);
  }

  private place(body: Body, wasStill: boolean): void {
    const before = body.box;
    body.measure();
    this.tell(before, wasStill, body);
    this.tell(body.box, body.standsStill, body);
    if (!body.leavesPrints) return;
    const stamp = stampOf(before, body.box, this.clock);
    // A skin's feet do not slide along with its body.
    const way = stamp.way && 'skeleton' in body.mesh ? ([0, 0] as const) : stamp.way;
    for (const bounds of body.copies?.allBoxes() ?? [body.box]) this.stamps.push({ bounds, way });
    body.isTreading = way !== undefined && !body.copies;
  }

  private followCopies(body: Body): void {
    const changes = body.copies?.update(this.clock, body.leavesPrints) ?? [];
    for (const { before, now, wasStill, isStill } of changes) {
      if (body.standsStill && wasStill) this.tell(before, true, body);
      if (body.standsStill && isStill) this.tell(now, true, body);
      if (body.leavesPrints && !isEmpty(now)) this.stamps.push(stampOf(before, now, this.clock));
    }
  }

  private rest(body: Body): void {
    body.isTreading = false;
    for (const bounds of body.copies?.allBoxes() ?? [body.box]) this.stamps.push({ bounds });
  }

  private tell(box: Box, isStill: boolean, { wearsSnow }: Body): void {
    if (isEmpty(box)) return;
    if (isStill) {
      this.listener.spoil(box);
      include(this.spoilt, box);
      this.areBoundsStale = true;
    } else if (wearsSnow) {
      this.listener.noteMover(box);
    }
  }

  private remove(body: Body): void {
    this.tell(body.box, body.standsStill, body);
    this.unload(body);
    this.bodies.delete(body.mesh);
    this.pressers.delete(body);
    delete this.watched.get(body.mesh)?.body;
    this.listener.forget(body);
  }

  private measure(): void {
    const still = [...this.bodies.values()].filter((body) => body.standsStill && !isEmpty(body.box));
    const heights = Float64Array.from(still, ({ mesh }) => mesh.matrixWorld.elements[13]).sort();
    this.bounds = still.reduce((all, { box }) => include(all, box), emptyBox());
    this.groundLevel = heights[(heights.length - 1) >> 1] ?? 0;
    this.areBoundsStale = false;
  }
}
