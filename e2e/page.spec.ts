import { decode } from 'fast-png';
import { expect, expectWithin, overlayTest as test } from './support/fixtures.ts';

test('the air is full at once; flakes fall as far at 30 as at 240 fps, straight down without wind, and do not catch up after a gap @quick', async ({
  page,
}) => {
  const { first, falls, sideways, gap } = await page.evaluate(async () => {
    const snow = await overlay.start({ count: 200, wind: 0, turbulence: 0 });
    const first = await overlay.flakes(200);
    // Those that start high enough not to wrap.
    const down = (travel) => overlay.median(travel.filter((_, at) => first[at][1] < 200).map(([, y]) => y));
    const slow = await overlay.travel(200, () => overlay.run(0.2, 6));
    const fast = await overlay.travel(200, () => overlay.run(0.2, 48));
    const gap = down(await overlay.travel(200, () => overlay.run(60, 1)));
    await snow.set({ speed: 3 });
    await overlay.run(2, 10);
    const tripled = await overlay.travel(200, () => overlay.run(0.2, 1));
    const sideways = slow.filter(([x, y]) => y > 0 && x !== 0).length;
    return { first, falls: [slow, fast, tripled].map(down), sideways, gap };
  });
  for (const third of [0, 1, 2])
    expect(first.filter(([, y]) => Math.floor(y / 121) === third).length).toBeGreaterThan(45);
  expectWithin(falls[1], falls[0], 0.02);
  expectWithin(falls[2], 3 * falls[0], 0.15);
  expect(sideways).toBe(0);
  expectWithin(gap, falls[0], 0.03);
});

test('near flakes follow a scroll more than far ones, the pointer drags those beside it, and a small resize moves none', async ({
  page,
}) => {
  const { scrolled, near, far } = await page.evaluate(async () => {
    document.body.style.height = '2000px';
    await overlay.start({ count: 500, speed: 0, wind: 0, turbulence: 0 });
    const scroll = await overlay.travel(500, async () => {
      scrollTo(0, 10);
      await overlay.run(0.01, 1);
    });
    const places = await overlay.flakes(500);
    const stirred = await overlay.travel(500, async () => {
      for (const clientX of [20, 50, 80, 110]) {
        dispatchEvent(new PointerEvent('pointermove', { clientX, clientY: 40 }));
        await overlay.run(0.05, 1);
      }
    });
    const within = (low, high) =>
      overlay.median(
        stirred
          .filter(
            (_, at) =>
              Math.hypot(places[at][0] - 90, places[at][1] - 40) > low &&
              Math.hypot(places[at][0] - 90, places[at][1] - 40) < high,
          )
          .map(([x]) => x),
      );
    await overlay.run(6, 30);
    return {
      scrolled: scroll.map(([, y]) => -y).filter((y) => y > 0),
      near: within(0, 60),
      far: within(300, 999),
    };
  });
  expectWithin(Math.min(...scrolled), 2, 0.05);
  expectWithin(Math.max(...scrolled), 13, 0.05);
  expect(near).toBeGreaterThan(2);
  expect(Math.abs(far)).toBeLessThan(0.05);

  const before = await page.evaluate(() => overlay.flakes(500));
  await page.setViewportSize({ width: 400, height: 356 });
  const height = await page.evaluate(async () => (await overlay.picture()).height);
  expect(height).toBe(356);
  expect(await page.evaluate(() => overlay.flakes(500))).toEqual(before);
});

test('every option of the look is live, and a refused patch changes none', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const snow = await overlay.start({ count: 100, size: 6, opacity: 1, autoplay: false });
    const look = async (patch) => {
      await snow.set(patch);
      const image = await overlay.picture();
      const at = image.data.findIndex((value, index) => index % 4 === 3 && value > 240);
      return { ink: overlay.ink(image), color: [...image.data.slice(at - 3, at)] };
    };
    const square = new Blob(
      [
        '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9" fill="lime"/></svg>',
      ],
      { type: 'image/svg+xml' },
    );
    const seen = {
      light: await look({}),
      dark: await look(Object.assign(document.body.style, { background: '#111' }) && {}),
      faint: await look({ opacity: 0.5 }),
      red: await look({ opacity: 1, color: 'red', zIndex: -3 }),
      doubled: await look({ count: 200 }),
      images: await look({ images: [square], size: 10, spin: 0 }),
      refusals: [
        await kit.refusal(() => snow.set({ count: 0, color: 'nope' })),
        await kit.refusal(() => snow.set({ count: 0, pile: '..' })),
        await kit.refusal(() => snow.set({ count: 0, images: [new Blob(['text'])] })),
        await kit.refusal(() => overlay.snowOnPage({ container: '#absent' }).ready),
      ],
      after: await look({}),
      none: await look({ count: 0 }),
    };
    return { ...seen, zIndex: document.querySelector('[aria-hidden]').shadowRoot.firstChild.style.zIndex };
  });
  expect(seen.light.color[2] - seen.light.color[0]).toBeGreaterThan(60);
  expect(Math.min(...seen.dark.color)).toBeGreaterThan(230);
  expectWithin(seen.faint.ink, seen.light.ink / 2, 0.05);
  expect(seen.red.color).toEqual([255, 0, 0]);
  expectWithin(seen.doubled.ink, 2 * seen.red.ink, 0.2);
  expect(seen.images.color).toEqual([0, 255, 0]);
  expect(seen.refusals).toEqual([
    'invalid-option: color must be "auto" or a CSS colour, not "nope".',
    'invalid-option: pile must be a CSS selector, not "..".',
    expect.stringMatching(/^invalid-file: images\[0\] could not be read/),
    expect.stringMatching(/^invalid-option: container must be .* not #absent/),
  ]);
  expect(seen.after).toEqual(seen.images);
  expect(seen.none.ink).toBe(0);
  expect(seen.zIndex).toBe('-3');
});

test('flakes keep their CSS size at pixel ratio 3, spin unless told not to, and are as many as asked for', async ({
  page,
}) => {
  const { areas, spun, still, seeded } = await page.evaluate(async () => {
    const snow = await overlay.start({ count: 1, size: 20, speed: 0, wind: 0, turbulence: 0 });
    const seeded = [];
    for (const count of [1, 63, 65, 257]) {
      await snow.set({ count });
      await overlay.run(0, 1);
      seeded.push((await overlay.flakes(2 ** Math.ceil(Math.log2(count)))).filter(([x]) => x !== 0).length);
    }
    const turned = async (spin) => {
      await snow.set({ spin });
      const before = await overlay.picture();
      await overlay.run(0.2, 1);
      return kit.changed(before, await overlay.picture());
    };
    const [spun, still] = [await turned(3), await turned(0)];
    await snow.set({ size: 4 });
    const areas = [];
    for (const ratio of [1, 3]) {
      window.devicePixelRatio = ratio;
      const image = await overlay.picture();
      areas.push(overlay.ink(image) / (image.width / innerWidth) ** 2);
    }
    return { areas, spun, still, seeded };
  });
  expect(seeded).toEqual([1, 63, 65, 257]);
  expect(spun).toBeGreaterThan(500);
  expect(still).toBe(0);
  expectWithin(areas[1], areas[0], 0.15);
});

test('clicks and selections go through it, no scrollbar appears, and it leaves no fringe on white or black', async ({
  page,
}) => {
  await page.evaluate(async () => {
    document.head.insertAdjacentHTML(
      'beforeend',
      '<style>canvas, div { margin: 50px; padding: 50px; border: 9px solid }</style>',
    );
    document.body.innerHTML =
      '<button onclick="this.textContent = `clicked`" style="margin: 60px 0 0; width: 100%">click</button><p>snowdrift</p>';
    window.snow = await overlay.start({ count: 3000, pile: 'button, p', color: 'white' });
    await overlay.run(3, 15);
  });
  await page.mouse.click(200, 68);
  const { x, y } = await page.locator('p').boundingBox();
  await page.mouse.dblclick(x + 20, y + 3);
  expect(
    await page.evaluate(() => [document.querySelector('button').textContent, String(getSelection()).trim()]),
  ).toEqual(['clicked', 'snowdrift']);
  expect(
    await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]),
  ).toEqual([400, 300]);

  const range = async (background) => {
    await page.evaluate(async (background) => {
      for (const element of document.querySelectorAll('button, p')) element.remove();
      document.documentElement.style.background = background;
      await snow.set({});
      await overlay.run(0, 1);
    }, background);
    const { data } = decode(await page.screenshot());
    return [data.reduce((a, b) => Math.min(a, b)), data.reduce((a, b) => Math.max(a, b))];
  };
  expect((await range('white'))[0]).toBeGreaterThan(252);
  expect((await range('black'))[1]).toBeGreaterThan(200);
});
