import { expect, expectWithin, overlayTest as test } from './support/fixtures.ts';

test.beforeEach(({ page }) =>
  page.evaluate(() => {
    document.body.style.cssText = 'height: 3000px; background: #000';
    document.body.innerHTML =
      '<div class="card" style="position: absolute; left: 80px; top: 150px; width: 200px; height: 60px"></div>';
    window.card = document.querySelector('.card');
    /** The depth of snow over each pixel of the card's top edge, by where its canvas is on the page. */
    window.depths = async () => {
      const canvas = document.querySelectorAll('canvas')[1];
      const { data, width } = await overlay.picture(canvas);
      const [own, { top, left }] = [canvas.getBoundingClientRect(), card.getBoundingClientRect()];
      const opaque = (x, y) =>
        data[4 * ((Math.round(top - own.top) - 1 - y) * width + x + Math.round(left - own.left)) + 3] > 200;
      return Array.from({ length: card.offsetWidth }, (_, x) =>
        Array.from({ length: 40 }).findIndex((_, y) => !opaque(x, y)),
      );
    };
  }),
);

test('snow piles up on an element, stays on it through a move, a scroll and a resize, and is brushed off @quick', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const snow = await overlay.start({ pile: '.card', count: 600 });
    const bare = await depths();
    await overlay.run(10, 50);
    const piled = await depths();
    await snow.set({ count: 0 });
    Object.assign(card.style, { left: '30px', top: '220px' });
    scrollTo(0, 100);
    const moved = await depths();
    card.style.width = '300px';
    const widened = await depths();
    for (const clientX of [120, 170, 220]) {
      dispatchEvent(new PointerEvent('pointermove', { clientX, clientY: 116 }));
      await overlay.run(0.02, 1);
    }
    const crumbs = overlay.ink(await overlay.picture());
    const brushed = await depths();
    card.remove();
    await snow.set({});
    return {
      bare,
      piled,
      moved,
      widened,
      brushed,
      crumbs,
      canvases: document.querySelectorAll('canvas').length,
    };
  });
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  expect(mean(seen.bare)).toBe(0);
  expectWithin(mean(seen.piled), 8, 0.4);
  expect(seen.moved).toEqual(seen.piled);
  expectWithin(mean(seen.widened), mean(seen.piled), 0.1);
  expect(Math.max(...seen.brushed.slice(95, 185))).toBeLessThan(2);
  expectWithin(mean(seen.brushed.slice(20, 60)), mean(seen.widened.slice(20, 60)), 0.1);
  expect(seen.crumbs).toBeGreaterThan(60);
  expect(seen.canvases).toBe(1);
});

test('a full pile keeps to its depth and slumps off its ends; one that was out of sight has its share', async ({
  page,
}) => {
  const { full, falling, unseen } = await page.evaluate(async () => {
    const far = document.body.appendChild(card.cloneNode());
    far.style.top = '2150px';
    await overlay.start({
      pile: '.card',
      count: 2000,
      pileDepth: 12,
      speed: 4,
      color: 'rgb(255 255 255 / 1)',
      opacity: 1,
      size: 0.1,
    });
    const falling = { ends: 0, middle: 0 };
    for (let second = 0; second < 8; second++) {
      await overlay.run(1, 5);
      const { data } = await overlay.picture();
      for (let at = 160 * 400; at < 300 * 400; at++) {
        if (data[4 * at + 3] > 150) falling[Math.abs((at % 400) - 180) > 55 ? 'ends' : 'middle']++;
      }
    }
    const full = await depths();
    scrollTo(0, 2000);
    await overlay.settle();
    window.card = far;
    return { full, falling, unseen: await depths() };
  });
  expect(Math.max(...full)).toBeLessThanOrEqual(12);
  expect(Math.min(...full.slice(40, 160))).toBeGreaterThan(5);
  expect(Math.max(full[0], full[199])).toBeLessThan(4);
  expect(falling.ends).toBeGreaterThan(30);
  expect(falling.middle).toBeLessThan(falling.ends / 10);
  expect(Math.min(...unseen.slice(40, 160))).toBeGreaterThan(4);
});

test('in a container that scrolls, snow stays in view and piles are cut off, and neither adds to what can be scrolled', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const box = document.body.appendChild(document.createElement('section'));
    box.style.cssText = 'height: 200px; margin: 20px; overflow: auto; border: 3px solid';
    Object.assign(box.appendChild(card).style, { position: 'static', margin: '300px 30px' });
    await overlay.start({ container: box, pile: '.card', count: 400, speed: 4 });
    const isInBox = (pile) => {
      const [own, around] = [pile, box].map((element) => element.getBoundingClientRect());
      return own.bottom > around.top && own.top < around.bottom;
    };
    const shown = async (top) => {
      box.scrollTop = top;
      await overlay.settle();
      await overlay.run(1, 5);
      const flakes = document.querySelector('canvas').getBoundingClientRect();
      return {
        offset: flakes.top - box.getBoundingClientRect().top,
        piles: [...document.querySelectorAll('canvas')].slice(1).filter(isInBox).length,
      };
    };
    const views = [await shown(0), await shown(200)];
    const depth = Math.max(...(await depths()));
    views.push(await shown(400));
    card.style.margin = '0';
    await overlay.run(0.1, 2);
    return { views, depth, overflow: box.scrollHeight - box.clientHeight };
  });
  expect(seen.views).toEqual([0, 1, 0].map((piles) => ({ offset: 3, piles })));
  expect(seen.depth).toBeGreaterThan(2);
  expect(seen.overflow).toBe(0);
});
