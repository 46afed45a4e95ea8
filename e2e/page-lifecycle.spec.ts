import { expect, overlayTest as test } from './support/fixtures.ts';

test('it rests while off screen, hidden, paused or of no size, caps its rate, and obeys reduced motion live', async ({
  page,
}) => {
  const frames = await page.evaluate(async () => {
    document.body.innerHTML =
      '<section style="height: 100px; display: none"></section><p style="height: 3000px"></p>';
    const container = document.querySelector('section');
    window.snow = await overlay.start({ container });
    window.framesAfter = async (change) => {
      await change();
      await overlay.settle();
      await overlay.run(0.01, 1);
      const before = overlay.submits;
      await overlay.run(0.2, 12);
      return overlay.submits - before;
    };
    const hide = (hidden) => {
      Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    };
    return {
      noSize: await framesAfter(() => {}),
      shown: await framesAfter(() => container.style.removeProperty('display')),
      size: ['width', 'height'].map((side) => document.querySelector('canvas')[side]),
      offScreen: await framesAfter(() => scrollTo(0, 500)),
      back: await framesAfter(() => scrollTo(0, 0)),
      hidden: await framesAfter(() => hide(true)),
      capped: await framesAfter(() => hide(false) ?? snow.set({ maxFps: 20 })),
      paused: await framesAfter(() =>
        snow
          .set({ maxFps: 'auto' })
          .then(() => overlay.run(0.1, 1))
          .then(snow.pause),
      ),
      playing: await framesAfter(snow.play),
    };
  });
  expect(frames).toEqual({
    noSize: 0,
    shown: 12,
    size: [400, 100],
    offScreen: 0,
    back: 12,
    hidden: 0,
    capped: 4,
    paused: 0,
    playing: 12,
  });

  await page.emulateMedia({ reducedMotion: 'reduce' });
  expect(await page.evaluate(() => framesAfter(snow.play))).toBe(0);
  await expect(page.locator('canvas')).toBeHidden();
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  expect(await page.evaluate(() => framesAfter(() => {}))).toBe(12);
});

test('destroying during start-up leaves one canvas; two overlays differ; a lost device is replaced', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const canvases = () => [...document.querySelectorAll('canvas')];
    const [early, late] = [overlay.snowOnPage(), overlay.snowOnPage()];
    early.destroy();
    await new Promise((resolve) => setTimeout(resolve, 5));
    late.destroy();
    await Promise.all([early.ready, late.ready, overlay.start({ seed: 'auto' })]);
    const afterRace = canvases().length;
    await overlay.start({ seed: 'auto' });
    const [first, second] = canvases();
    const differ = kit.changed(await overlay.picture(first), await overlay.picture(second));
    overlay.devices().at(-1).destroy();
    while (second.isConnected) await overlay.settle();
    const ink = overlay.ink(await overlay.picture(canvases()[1]));
    return {
      afterRace,
      differ,
      ink,
      count: canvases().length,
      refusal: await kit.refusal(() => late.set({})),
    };
  });
  expect(seen).toMatchObject({ afterRace: 1, count: 2, refusal: expect.stringMatching(/^destroyed/) });
  expect(seen.differ).toBeGreaterThan(300);
  expect(seen.ink).toBeGreaterThan(100);
});

test('50 mounts and 50 counts leave no buffer, device, listener, observer, timer or frame behind', async ({
  page,
}) => {
  const left = await page.evaluate(async () => {
    const { watchLeaks } = await import('/e2e/support/leaks.ts');
    const leaks = watchLeaks();
    document.body.innerHTML = '<main style="height: 40px; width: 40px"><p>card</p></main>';
    const markup = document.body.innerHTML;
    for (let mount = 0; mount < 50; mount++) {
      const snow = overlay.snowOnPage({ container: 'main', pile: 'p' });
      // Most are cut short at some stage of starting, since a whole start takes a second in software.
      if (mount % 12 === 0) await snow.ready;
      else if (mount % 12 === 1) await overlay.settle();
      else for (let turn = 0; turn < mount; turn++) await turn;
      for (let count = 0; mount === 0 && count < 50; count++)
        await snow.set({ count: 1 << (count % 9) }).then(() => overlay.run(0, 1));
      snow.destroy();
      await snow.ready;
    }
    const same = document.body.innerHTML.replace(/[; ]/g, '') === markup.replace(/[; ]/g, '');
    return { live: await leaks(), frames: overlay.waiting.size, same };
  });
  expect(left).toEqual({ live: [], frames: 0, same: true });
});

test('without WebGPU a 2D canvas snows, and takes the same options @quick', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    delete Navigator.prototype.gpu;
    const snow = await overlay.start({
      count: 1,
      size: 8,
      color: 'red',
      wind: 0,
      turbulence: 0,
    });
    const top = async () =>
      Math.floor((await overlay.picture()).data.findIndex((value) => value > 200) / 4 / 400);
    for (let seed = 0; (await top()) < 0 || (await top()) > 180; seed++) await snow.set({ seed });
    const before = await top();
    await overlay.run(1, 5);
    const fall = (await top()) - before;
    await snow.set({ count: 300 });
    const image = await overlay.picture();
    return {
      fall,
      ink: overlay.ink(image),
      color: kit.color(image),
      flat: [...document.querySelectorAll('canvas')].map((canvas) => !!canvas.getContext('2d')),
    };
  });
  expect(seen.flat).toEqual([true]);
  expect(seen.fall).toBeGreaterThan(20);
  expect(seen.ink).toBeGreaterThan(2000);
  expect(seen.color[0]).toBeGreaterThan(50 * seen.color[2]);
});

test('<snow-fall> follows its attributes, and goes with its element', async ({ page }) => {
  await page.evaluate(() => {
    overlay.defineSnowFall();
    overlay.defineSnowFall();
    document.body.innerHTML =
      '<main style="height: 90px"><snow-fall contained z-index="4" count="0" size="4, 9"></snow-fall></main>';
  });
  const canvas = page.locator('canvas');
  const ink = () => canvas.evaluate(async (element) => overlay.ink(await overlay.picture(element)));
  await expect(page.locator('[aria-hidden] > div')).toHaveCSS('z-index', '4');
  expect(await ink()).toBe(0);
  await page.locator('snow-fall').evaluate((element) => element.removeAttribute('count'));
  expect(await ink()).toBeGreaterThan(50);
  await page.locator('snow-fall').evaluate((element) => element.remove());
  await expect(canvas).toHaveCount(0);
});
