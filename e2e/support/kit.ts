// What tests use inside the page, as `window.kit`.
import { SLOTS } from '../../src/core/files/hints.ts';
import { createSnow, type Snow, SnowError } from '../../src/index.ts';
import { withDefaults } from '../../src/scenes/common/catalog.ts';
import './measure.ts';

const isTree = (value) => value && typeof value === 'object' && !Array.isArray(value);

function overlay(base, patch) {
  const merged = { ...base };
  for (const [name, value] of Object.entries(patch)) {
    merged[name] = isTree(value) && isTree(base[name]) ? overlay(base[name], value) : value;
  }
  return merged;
}

/** The snowfall that tests on a kept page take turns with, and whether this test has it. */
let kept: Snow | undefined;
let keptIsFree = false;
const made = [];

function create(options) {
  return createSnow(document.body.appendChild(document.createElement('canvas')), options);
}

/** A new scene with all options reset, on the device that has already compiled its pipelines. */
async function reuse(options) {
  keptIsFree = false;
  const all = withDefaults(options);
  if (kept) {
    await kept.set({ ...withDefaults({}), scene: 'flakes', autoplay: false, flakes: { count: 0 } });
    for (const slot of SLOTS.slice(1)) await kept.load(slot, null);
    await kept.set(all);
    return kept;
  }
  const snow = await create(options);
  kept = snow;
  document.body.lastElementChild.id = 'kept';
  return snow;
}

async function make(chosen = {}) {
  const options = overlay({ autoplay: false, quality: 'high', size: [320, 180] }, chosen);
  // A scene starts afresh only by way of another, and `flakes` is that other.
  if (keptIsFree && options.scene !== 'flakes') return reuse(options);
  made.push(await create(options));
  return made.at(-1);
}

/** Readies a kept page for its next test. */
function tidy() {
  for (const snow of made.splice(0)) snow.destroy();
  for (const child of [...document.body.children]) if (!kept || child.id !== 'kept') child.remove();
  keptIsFree = true;
}

const STILL_AIR = { wind: { speed: 0, gust: 0, turbulence: 0 }, flakes: { flutter: 0 } };
const BOX = { center: [0, 0, -20], size: [40, 20, 40] };

const linear = (byte) => (byte < 11 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

const kit = {
  createSnow,
  make,
  tidy,
  mean,
  /** Plain flakes in a fixed box of still air. */
  flakes: (options = {}) =>
    make(overlay(overlay(STILL_AIR, { scene: 'flakes', flakes: { count: 2000, volume: BOX } }), options)),
  /** Flat, untouched snow half a metre deep, with nothing in the air and the ground's clock stopped. */
  plain: (options = {}) =>
    make(
      overlay(
        {
          flakes: { count: 0 },
          sphere: { enabled: false },
          ground: { relief: 0, depth: 0.5, refill: 0, timeLapse: 0 },
        },
        options,
      ),
    ),
  /** An OBJ file of boxes, each given by its lowest and its highest corner. */
  boxes: (...all) =>
    new Blob(
      all.map((ends) => {
        const corners = Array.from(
          { length: 8 },
          (_, bits) => `v ${[0, 1, 2].map((axis) => ends[(bits >> axis) & 1][axis]).join(' ')}`,
        );
        const faces = ['0462', '1375', '0154', '2673', '0231', '4576'].map(
          (face) => `f ${[...face].map((at) => at - 8).join(' ')}`,
        );
        return `${[...corners, ...faces].join('\n')}\n`;
      }),
    ),
  axis: (packed, axis) => Array.from(packed.filter((_, index) => index % 3 === axis)),
  same: (a, b) => a.length === b.length && a.every((value, index) => Object.is(value, b[index])),
  /** Mean linear red, green and blue in a rectangle of an image. */
  color(image, x = 0, y = 0, width = image.width, height = image.height) {
    const sum = [0, 0, 0];
    for (let row = y; row < y + height; row++) {
      for (let column = x; column < x + width; column++) {
        for (const channel of [0, 1, 2])
          sum[channel] += linear(image.data[4 * (row * image.width + column) + channel]);
      }
    }
    return sum.map((part) => part / (width * height));
  },
  light: (...rectangle) => mean(kit.color(...rectangle)),
  /** The scene's light, in some unit, that the tone curve turned into a linear value of the picture. */
  untoned(value) {
    const [a, b, c] = [2.43 * value - 2.51, 0.59 * value - 0.03, 0.14 * value];
    return (-b - Math.sqrt(b * b - 4 * a * c)) / (2 * a);
  },
  /** How many pixels of a rectangle differ visibly between two images. */
  changed(a, b, x = 0, y = 0, width = a.width, height = a.height) {
    let count = 0;
    for (let row = y; row < y + height; row++) {
      for (let column = x; column < x + width; column++) {
        const at = 4 * (row * a.width + column);
        if ([0, 1, 2].some((channel) => Math.abs(a.data[at + channel] - b.data[at + channel]) > 3)) count++;
      }
    }
    return count;
  },
  /** The code and message of the `SnowError` that a call ends in. */
  async refusal(call) {
    try {
      await call();
    } catch (error) {
      return error instanceof SnowError ? `${error.code}: ${error.message}` : `not a SnowError: ${error}`;
    }
    return 'no error';
  },
  /** An image file, painted with a function that fills rectangles. */
  async painted(width, height, paint, type = 'image/png') {
    const canvas = new OffscreenCanvas(width, height);
    const pen = canvas.getContext('2d');
    paint((fillStyle, ...rectangle) => Object.assign(pen, { fillStyle }).fillRect(...rectangle));
    return canvas.convertToBlob({ type, quality: 1 });
  },
  frames: async (count) => {
    for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
  },
};

window.kit = kit;
