// Gathers the driving controls: keys, a thumb on the screen, and gamepads.
import { clamp, type Vec2 } from '../core/math.ts';
import type { Pedals } from '../systems/vehicle/driving.ts';
import type { Keyboard } from './keyboard.ts';

/** A stick at rest reads less than this. */
const DEAD_ZONE = 0.15;
/** Buttons of the standard gamepad layout. */
const BUTTONS = { a: 0, b: 1, leftTrigger: 6, rightTrigger: 7 };

/** Rescales a reading so that it starts from 0 at the edge of the dead zone. */
const pastDeadZone = (value = 0): number =>
  (Math.sign(value) * Math.max(Math.abs(value) - DEAD_ZONE, 0)) / (1 - DEAD_ZONE);

function connectedGamepads(): Gamepad[] {
  try {
    return navigator.getGamepads().filter((pad): pad is Gamepad => pad?.mapping === 'standard');
  } catch {
    // A frame may be denied gamepads by its page.
    return [];
  }
}

/** Steering and throttle. */
function readGamepad({ axes, buttons }: Gamepad): Vec2 {
  const pressed = (name: keyof typeof BUTTONS): number => pastDeadZone(buttons[BUTTONS[name]]?.value);
  const triggers = pressed('rightTrigger') + pressed('a') - pressed('leftTrigger') - pressed('b');
  return [pastDeadZone(axes[0]), triggers || -pastDeadZone(axes[1])];
}

/** Nothing if no control is being touched. */
export function pedalsFrom(keyboard: Keyboard, stick: Vec2 | undefined): Pedals | undefined {
  const sources: Vec2[] = [
    [keyboard.axis('KeyA', 'KeyD'), keyboard.axis('KeyS', 'KeyW')],
    [pastDeadZone(stick?.[0]), pastDeadZone(stick?.[1])],
    ...connectedGamepads().map(readGamepad),
  ];
  const total = (part: 0 | 1): number =>
    clamp(
      sources.reduce((sum, source) => sum + source[part], 0),
      -1,
      1,
    );
  const pedals = { steer: total(0), throttle: total(1) };
  return stick || pedals.steer !== 0 || pedals.throttle !== 0 ? pedals : undefined;
}
