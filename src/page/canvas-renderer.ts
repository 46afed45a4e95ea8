// The overlay without WebGPU: a light snowfall on a 2D canvas, after wgsl/page/advance.wgsl.
import { approach, hash, mix, randomStream, wrap } from '../core/math.ts';
import type { AirStep } from './air.ts';
import { cssOf, type Rgba } from './colors.ts';
import { fitCanvas, type Renderer, type Scenery } from './renderer.ts';

const MOST_FLAKES = 400;
// These four are as in wgsl/page/advance.wgsl. Each pair is for the farthest flakes and for the nearest.
/** In pixels a second. */
const PACE = [24, 105] as const;
/** The share of the page's scrolling that a flake follows. */
const PARALLAX = [0.2, 1.3] as const;
/** How far from the pointer the air is stirred, in pixels. */
const STIR_RADIUS = 110;
/** With less drift than this a flake would never leave, so at the end it fades out. */
const LEAST_DRIFT = 0.25;

const FADE_SECONDS = 0.7;
/** Flakes wider than this show six arms. */
const SMALLEST_CRYSTAL = 9;
/** The side of a flake's pre-drawn image, in pixels. */
const STAMP = 40;
const TAU = 2 * Math.PI;

interface Flake {
  x: number;
  y: number;
  nearness: number;
  /** From 0 to 1: sets its flutter, its spin and its image. */
  luck: number;
  /** Its share of its opacity: 0 once it has left a snowfall that is ending. */
  presence: number;
}

function scatter(index: number, { salt, field, ending }: AirStep): Flake {
  const random = randomStream(hash(index + salt));
  return {
    x: random() * field[0],
    y: random() * field[1],
    nearness: 0.85 * random() ** 3.5,
    luck: random(),
    presence: 1 - ending,
  };
}

function move(flake: Flake, diameter: number, step: AirStep): void {
  const { dt, drift, stir, pointer, scrolled, carried, stretch, field } = step;
  const depth = Math.sqrt(flake.nearness);
  const parallax = mix(...PARALLAX, depth);
  const flutter =
    step.turbulence * Math.sin(TAU * (Math.round(8 + 20 * flake.luck) * step.clock + 99 * flake.luck));
  const stirred =
    0.5 * Math.exp(-((Math.hypot(flake.x - pointer[0], flake.y - pointer[1]) / STIR_RADIUS) ** 2));
  const along = (axis: 0 | 1, at: number, wander: number): number => {
    const speed = mix(...PACE, depth) * (drift[axis] + wander) + stir[axis] * stirred;
    const moved =
      at * stretch[axis] + speed * dt + scrolled[axis] * parallax + carried[axis] * (parallax - 1);
    const inField = wrap(moved + diameter, field[axis] + 2 * diameter) - diameter;
    if (step.ending && Math.abs(inField - moved) > 1) flake.presence = 0;
    return inField;
  };
  const stranded = Math.hypot(...drift) < LEAST_DRIFT;
  if (!step.ending || stranded) flake.presence = approach(flake.presence, 1 - step.ending, dt / FADE_SECONDS);
  flake.x = along(0, flake.x, flutter);
  flake.y = along(1, flake.y, 0);
}

/** A soft disc and a crystal, side by side. Stamping them is far cheaper than filling a path for each flake. */
function stampsIn(color: Rgba): HTMLCanvasElement {
  const stamps = Object.assign(document.createElement('canvas'), { width: 2 * STAMP, height: STAMP });
  const context = stamps.getContext('2d', { willReadFrequently: true });
  if (!context) return stamps;
  const tint = (opacity: number): string => cssOf(color, opacity);
  const disc = context.createRadialGradient(0, 0, 0.35, 0, 0, 1);
  disc.addColorStop(0, tint(1));
  disc.addColorStop(1, tint(0));
  Object.assign(context, { fillStyle: disc, strokeStyle: tint(1), lineWidth: 0.1, lineCap: 'round' });
  context.setTransform(STAMP / 2, 0, 0, STAMP / 2, STAMP / 2, STAMP / 2);
  context.fillRect(-1, -1, 2, 2);
  context.translate(2, 0);
  for (let arm = 0; arm < 6; arm++) {
    context.rotate(TAU / 6);
    context.stroke(new Path2D('M0 0H.92M.54.24L.4 0L.54-.24M.76.16L.66 0L.76-.16'));
  }
  return stamps;
}

export function startCanvasRenderer(): Renderer {
  const canvas = document.createElement('canvas');
  const canvasContext = canvas.getContext('2d');
  let stamps: { canvas: HTMLCanvasElement; color: string } | undefined;
  let flakes: Flake[] = [];
  let salt: number | undefined;

  function paint(context: CanvasRenderingContext2D, step: AirStep, { atlas, crumbs }: Scenery): void {
    const { size, opacity, color, pixelRatio } = step;
    if (stamps?.color !== String(color)) stamps = { canvas: stampsIn(color), color: String(color) };
    context.resetTransform();
    context.clearRect(0, 0, canvas.width, canvas.height);
    const [sheet, side] = atlas ? [atlas.canvas, atlas.canvas.width / 4] : [stamps.canvas, STAMP];
    for (const flake of flakes) {
      const diameter = size[0] * (size[1] / size[0]) ** flake.nearness;
      move(flake, diameter, step);
      const radius = (diameter * pixelRatio) / 2;
      context.globalAlpha = mix(...opacity, Math.sqrt(flake.nearness)) * flake.presence;
      context.setTransform(radius, 0, 0, radius, flake.x * pixelRatio, flake.y * pixelRatio);
      context.rotate(TAU * Math.round(24 * flake.luck - 12) * step.spinClock);
      const cell = atlas ? Math.floor(flake.luck * 1000) % atlas.count : Number(diameter > SMALLEST_CRYSTAL);
      context.drawImage(sheet, (cell % 4) * side, (cell >> 2) * side, side, side, -1, -1, 2, 2);
    }
    for (const { position, life, luck } of crumbs) {
      const radius = pixelRatio * (0.9 + 2 * (luck / 2 ** 32) ** 3);
      context.globalAlpha = Math.min(1.5 * life, 1) * opacity[1];
      context.setTransform(radius, 0, 0, radius, position[0] * pixelRatio, position[1] * pixelRatio);
      context.drawImage(stamps.canvas, 0, 0, STAMP, STAMP, -1, -1, 2, 2);
    }
  }

  return {
    canvas,
    async draw(step, scenery) {
      const kept = salt === step.salt ? flakes : [];
      flakes = Array.from({ length: Math.min(step.count, MOST_FLAKES) }, (_, index) => {
        const flake = kept[index] ?? scatter(index, step);
        // After a `stop`, all flakes are at the edges, and would come back as one sheet. So they are scattered anew.
        return flake.presence === 0 && !step.ending ? { ...scatter(index, step), presence: 1e-3 } : flake;
      });
      salt = step.salt;
      fitCanvas(canvas, step.view, step.pixelRatio);
      if (canvasContext) paint(canvasContext, step, scenery);
      return step.ending > 0 && flakes.every(({ presence }) => presence === 0);
    },
    destroy() {},
  };
}
