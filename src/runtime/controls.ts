import { dollied, flown, orbited, turned } from '../core/camera/rig.ts';
import type { Pose } from '../core/camera/view.ts';
import { clamp, length, scale, subtract, type Vec2 } from '../core/math.ts';
import { raycast } from '../core/terrain.ts';
import { SCENES } from '../scenes/common/catalog.ts';
import type { Director } from './director.ts';
import { type Gestures, Input } from './input.ts';
import { pedalsFrom } from './pedals.ts';

/** A drag that starts on snow within this many metres draws; any other turns the camera. */
const DRAWING_REACH = 20;
/** The trace of a finger, in metres. */
const FINGER = { radius: 0.17, depth: 0.11, roundness: 0.7 };
/** What a held key does in a second: radians, e-foldings of distance, and metres. */
const KEY_TURN = 1.3;
const KEY_ZOOM = 1.2;
const KEY_FLIGHT = 8;
/** The strength of shaking in each m/s that a phone is jolted by. */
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
  handleAt(point: Vec2): string | undefined {
    const { scene, view } = this.director.stage;
    if (scene.hand?.isUnder(view.eye, view.rayThrough(point))) return 'move';
    return !this.drives && this.snowAt(point, DRAWING_REACH) ? 'crosshair' : undefined;
  }

  handle(start: Vec2, end: Vec2): void {
    const { scene, view } = this.director.stage;
    if (scene.hand) {
      const range = length(subtract(scene.hand.placement.position, view.eye));
      scene.hand.drag(scale(subtract(view.rayThrough(end), view.rayThrough(start)), range));
    }
    const [from, to] = [this.snowAt(start, 3 * DRAWING_REACH), this.snowAt(end, 3 * DRAWING_REACH)];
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
    this.director.setFov(Math.round(10 * clamp(camera.fov * factor, ...WHEEL_FOV)) / 10);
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
    const [right, up, inward] = [
      keyboard.axis('ArrowLeft', 'ArrowRight'),
      keyboard.axis('ArrowDown', 'ArrowUp'),
      keyboard.axis('PageDown', 'PageUp'),
    ];
    if (right === 0 && up === 0 && inward === 0) return;
    const { camera } = this.director;
    this.steer(
      camera.mode === 'free'
        ? flown(camera, right * this.flightSpeed * seconds, (up + inward) * this.flightSpeed * seconds)
        : dollied(
            orbited(this.seenPose, -right * KEY_TURN * seconds, up * KEY_TURN * seconds),
            Math.exp(-inward * KEY_ZOOM * seconds),
          ),
    );
  }

  destroy(): void {
    this.input.destroy();
    this.director.pedals = () => undefined;
  }

  private get flightSpeed(): number {
    return KEY_FLIGHT * (SCENES[this.director.stage.name].flightPace ?? 1);
  }

  /** Orbiting starts from above the snow, so that pushing the camera down builds up no debt to climb out of. */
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
