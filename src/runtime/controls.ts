import { dollied, flown, orbited, turned } from '../core/camera/rig.ts';
import type { Pose } from '../core/camera/view.ts';
import { clamp, length, roundedTo, scale, subtract, type Vec2 } from '../core/math.ts';
import { raycast } from '../core/terrain.ts';
import { SCENES } from '../scenes/common/catalog.ts';
import type { Director } from './director.ts';
import { type Gestures, Input } from './input.ts';
import { pedalsFrom } from './pedals.ts';

/** A drag that starts on snow within this many metres draws; any other turns the camera. */
const DRAWING_REACH = 20;
/** A drag that has begun to draw goes on drawing out to this many metres. */
const STROKE_REACH = 3 * DRAWING_REACH;
/** The trace of a finger, in metres. */
const FINGER = { radius: 0.17, depth: 0.11, roundness: 0.7 };
/** How fast a held key orbits the camera, in radians a second. */
const KEY_TURN = 1.3;
/** How fast a held key zooms: the change in the natural logarithm of the distance, in a second. */
const KEY_ZOOM = 1.2;
/** How fast a held key flies a free camera, in m/s. */
const KEY_FLIGHT = 8;
/** The strength of a shake of the globe, for each m/s by which a phone is jolted. */
const JOLT_STRENGTH = 0.5;
/** The fields of view that the wheel keeps to, in degrees. */
const WHEEL_FOV = [15, 110] as const;

interface ControlsListener {
  /** The camera has moved. */
  steered(): void;
  /** Something else needs a frame. */
  redraw(): void;
}

/** What the user's gestures do to the camera and the snow. */
export class Controls implements Gestures {
  private readonly input: Input;

  constructor(
    canvas: HTMLCanvasElement,
    private readonly director: Director,
    private readonly listener: ControlsListener,
  ) {
    this.input = new Input(canvas, this);
    director.pedals = () => pedalsFrom(this.input.keyboard, this.input.stick);
  }

  get drives(): boolean {
    return this.director.stage.scene.vehicle !== undefined;
  }

  /** Behind a moving car, the mouse is for looking around. */
  dragCursorAt(point: Vec2): string | undefined {
    const { scene, view } = this.director.stage;
    if (scene.hand?.isUnder(view.eye, view.rayThrough(point))) return 'move';
    return !this.drives && this.snowAt(point, DRAWING_REACH) ? 'crosshair' : undefined;
  }

  drag(start: Vec2, end: Vec2): void {
    const { scene, view } = this.director.stage;
    if (scene.hand) {
      const range = length(subtract(scene.hand.placement.position, view.eye));
      scene.hand.drag(scale(subtract(view.rayThrough(end), view.rayThrough(start)), range));
    }
    const from = this.snowAt(start, STROKE_REACH);
    const to = this.snowAt(end, STROKE_REACH);
    if (from && to) scene.ground?.press({ from, to, ...FINGER });
    this.listener.redraw();
  }

  letGo(): void {
    this.director.stage.scene.hand?.letGo();
  }

  jolt(speed: number): void {
    const { scene } = this.director.stage;
    if (scene.hand) scene.shake(JOLT_STRENGTH * speed);
  }

  turn(right: number, down: number): void {
    const { camera } = this.director;
    this.steer(
      camera.mode === 'free' ? turned(camera, -right / 2, down / 2) : orbited(this.seenPose, right, down),
    );
  }

  zoom(factor: number): void {
    const { camera } = this.director;
    const limited = clamp(factor, 0.5, 2);
    this.steer(
      camera.mode === 'free'
        ? flown(camera, 0, -this.flightSpeed * Math.log(limited))
        : dollied(camera, limited),
    );
  }

  wheel(factor: number): void {
    const { camera, stage } = this.director;
    if (!SCENES[stage.name].wheelZoomsLens) {
      this.zoom(factor);
      return;
    }
    this.director.setFov(roundedTo(clamp(camera.fov * factor, ...WHEEL_FOV), 1));
    this.listener.steered();
  }

  keyDown(code: string): void {
    if (code !== 'KeyC') {
      this.listener.redraw();
      return;
    }
    this.director.cycleCamera();
    this.listener.steered();
  }

  /** Applies the keys that are down. */
  update(seconds: number): void {
    const { keyboard } = this.input;
    const right = keyboard.axis('ArrowLeft', 'ArrowRight');
    const up = keyboard.axis('ArrowDown', 'ArrowUp');
    const inward = keyboard.axis('PageDown', 'PageUp');
    if (right === 0 && up === 0 && inward === 0) return;
    const { camera } = this.director;
    if (camera.mode === 'free') {
      const metres = this.flightSpeed * seconds;
      this.steer(flown(camera, right * metres, (up + inward) * metres));
      return;
    }
    const angle = KEY_TURN * seconds;
    const swung = orbited(this.seenPose, -right * angle, up * angle);
    this.steer(dollied(swung, Math.exp(-inward * KEY_ZOOM * seconds)));
  }

  destroy(): void {
    this.input.destroy();
    this.director.pedals = () => undefined;
  }

  private get flightSpeed(): number {
    return KEY_FLIGHT * (SCENES[this.director.stage.name].flightPace ?? 1);
  }

  /** The pose as it is drawn, lifted out of the snow. Orbiting from a buried pose would show no movement at first. */
  private get seenPose(): Pose {
    const { camera, stage } = this.director;
    return camera.mode === 'orbit' && !this.drives ? stage.aboveSnow(camera) : camera;
  }

  private steer(pose: Pose): void {
    this.director.steer(pose);
    this.listener.steered();
  }

  private snowAt(point: Vec2, reach: number): Vec2 | undefined {
    const { scene, view } = this.director.stage;
    const hit = scene.ground && raycast(scene.ground.terrain, view.eye, view.rayThrough(point), reach);
    return hit && [hit[0], hit[2]];
  }
}
