// Pages unlike the demo's, judged by screenshots. Each case takes a blank page of 400 × 300, in Chromium or Firefox.
import { expect } from '@playwright/test';
import { decode } from 'fast-png';

const STYLE =
  '<style>body { margin: 0; background: #123; color: #888 } .card { width: 160px; height: 60px; background: #444 }</style>';

/** Snow is magenta, so that it can be told from any page. `flurry` has only flakes that show, and `pile` only piles. */
export async function openPage(page, html) {
  await page.evaluate(async (html) => {
    const { snowOnPage, defineSnowFall } = await import('/src/page/index.ts');
    defineSnowFall();
    document.body.setHTMLUnsafe(html);
    window.$ = (selector) => document.querySelector(selector);
    window.flurry = async (options) => {
      window.snow = snowOnPage({
        color: '#f0f',
        count: 1500,
        size: 4,
        opacity: 1,
        seed: 1,
        maxFps: 20,
        ...options,
      });
      await snow.ready;
    };
    window.pile = async (options) => {
      await flurry({ pile: '.card', speed: 20, opacity: 0, pileDepth: 12, ...options });
      await new Promise((resolve) => setTimeout(resolve, 1500));
    };
  }, STYLE + html);
}

const isMagenta = (red, green, blue) => red > 150 && blue > 150 && green < 70;

/** The pixels of a colour on the screen: how many, their bounds, and how many are in a rectangle. */
export async function snowOn(page, isSnow = isMagenta) {
  await page.evaluate(() => kit.frames(4));
  const { data, width, channels } = decode(await page.screenshot());
  const points = [];
  for (let at = 0; at < data.length; at += channels)
    if (isSnow(data[at], data[at + 1], data[at + 2]))
      points.push([(at / channels) % width, Math.floor(at / channels / width)]);
  const end = (axis, pick, start) => points.reduce((most, point) => pick(most, point[axis]), start);
  return {
    count: points.length,
    bounds: [
      end(0, Math.min, Infinity),
      end(1, Math.min, Infinity),
      end(0, Math.max, -1) + 1,
      end(1, Math.max, -1) + 1,
    ],
    within: (left, top, right, bottom) =>
      points.filter(([x, y]) => x >= left && x < right && y >= top && y < bottom).length,
  };
}

export async function expectBounds(page, expected, slack = 3) {
  const worst = async () => {
    const { bounds } = await snowOn(page);
    return bounds.every((side, at) => Math.abs(side - expected[at]) <= ([slack].flat()[at] ?? slack))
      ? expected
      : bounds;
  };
  await expect.poll(worst, { timeout: 15_000 }).toEqual(expected);
}

/** A pile 12 pixels deep on a top edge. */
export const expectPile = (page, left, right, top) =>
  expectBounds(page, [left, top - 9, right, top + 3], [4, 4, 4, 3]);

/** Every box and every computed style of the page's own elements, their markup, and what can be scrolled. */
const stateOf = (page) =>
  page.evaluate(() => {
    const all = [document.documentElement, document.body, ...document.body.querySelectorAll('*')];
    const styleOf = (element) =>
      [...getComputedStyle(element)].map((name) => getComputedStyle(element).getPropertyValue(name));
    const states = all.map((element) =>
      String([
        JSON.stringify(element.getBoundingClientRect()),
        element.scrollWidth,
        element.scrollHeight,
        styleOf(element),
      ]),
    );
    return [document.body.outerHTML, ...states];
  });

export const MAIN_CASES = {
  async 'a pile lies on its card in a container that is scaled'(page) {
    await openPage(
      page,
      `<div id=box style="width: 760px; height: 560px; transform: scale(.5); transform-origin: 0 0; display: flow-root">
      <div class=card style="margin: 320px 0 0 400px; width: 320px; height: 120px"></div></div>`,
    );
    await page.evaluate(() => pile({ container: '#box' }));
    await expectPile(page, 200, 360, 160);
    await page.evaluate(() => snow.set({ pile: '', opacity: 1, speed: 1 }));
    await expectBounds(page, [0, 0, 380, 280]);
  },

  async 'it fills the window, pixel for pixel, whatever holds fixed elements'(page) {
    await openPage(page, '<div style="height: 100px"></div>');
    await page.evaluate(() => flurry());
    for (const [selector, css, height] of [
      ['body', 'transform: translateZ(0); max-width: 200px; margin: auto', 100],
      ['body', 'filter: brightness(1)', 12_000],
      ['html', 'will-change: transform; zoom: 1.5', 12_000],
    ]) {
      const width = await page.evaluate(
        async (change) => {
          const [selector, css, height] = change;
          $(selector).style.cssText = css;
          $('body > div').style.height = `${height}px`;
          scrollTo(0, 5000);
          await snow.set({});
          return document.documentElement.clientWidth;
        },
        [selector, css, height],
      );
      await expectBounds(page, [0, 0, width, 300]);
      expect(await page.evaluate(() => [$('canvas').width, $('canvas').height])).toEqual([width, 300]);
    }
  },

  async 'its colour is resolved where it snows, and followed even while it is paused'(page) {
    await openPage(
      page,
      '<main style="--flake: gold; color: lime; color-scheme: dark; height: 300px"><div class=card style="position: absolute; top: 200px"></div></main>',
    );
    await page.evaluate(() =>
      pile({ container: 'main', color: 'var(--flake)', opacity: 1, count: 300 }).then(() => snow.pause()),
    );
    const shows = async (isSnow) => {
      await expect.poll(async () => (await snowOn(page, isSnow)).within(0, 0, 400, 180)).toBeGreaterThan(300);
      expect((await snowOn(page, isSnow)).within(20, 195, 140, 199)).toBeGreaterThan(400);
    };
    await shows((red, green, blue) => red > 170 && green > 150 && blue < 60);
    await page.evaluate(() => $('main').style.setProperty('--flake', 'oklch(0.7 0.32 328)'));
    await shows(isMagenta);
    await page.evaluate(() => snow.set({ color: 'currentColor' }));
    await shows((red, green) => red < 60 && green > 170);
    await page.evaluate(() =>
      snow.set({ color: 'light-dark(red, color-mix(in srgb, var(--none, blue), blue))' }),
    );
    await shows((red, _, blue) => red < 60 && blue > 170);
  },

  async 'nothing on the page moves, grows or is restyled when snow comes or goes'(page) {
    await openPage(
      page,
      `<style>#list > :not(:last-child) { margin-bottom: 40px } body > :last-child { color: red } :has(> canvas) { padding: 9px }
      #list { display: flow-root; margin-top: 60px } #badge { position: absolute; top: 0; right: 0 } div, canvas { margin: 7px !important }</style>
      <div id=list><span id=badge>badge</span><div class=card></div></div><p>text</p>`,
    );
    const before = await stateOf(page);
    for (const container of ['#list', 'body']) {
      await page.evaluate((container) => pile({ container, opacity: 1 }), container);
      expect((await snowOn(page)).count).toBeGreaterThan(1000);
      expect(await stateOf(page)).toEqual(before);
      await page.evaluate(() => snow.destroy());
      expect(await stateOf(page)).toEqual(before);
    }
  },

  async 'it snows in a shadow host, open or closed, and piles up in its tree'(page) {
    await openPage(page, '<div id=host style="width: 200px; height: 120px; margin: 60px"></div>');
    await page.evaluate(() => {
      window.root = $('#host').attachShadow({ mode: 'closed' });
      root.innerHTML =
        '<snow-fall contained color="#f0f" count="900" size="4" opacity="1" max-fps="20"></snow-fall><p style="margin: 0; height: 40px; translate: 0 70px"></p>';
    });
    await expectBounds(page, [60, 60, 260, 180]);
    await page.evaluate(() => {
      for (const [name, value] of Object.entries({ pile: 'p', speed: 20, opacity: 0, 'pile-depth': 12 }))
        root.firstChild.setAttribute(name, value);
    });
    await expectPile(page, 60, 260, 130);
  },

  async 'it snows in an element of another document, and piles up there'(page) {
    await openPage(
      page,
      `<iframe style="border: 0; margin: 50px" srcdoc="<body style='margin: 0'><div id=box style='height: 120px; display: flow-root'>
      <p style='margin: 70px 20px 0; height: 30px'></p></div>"></iframe>`,
    );
    await page.evaluate(async () => {
      while (!frames[0].document.querySelector('#box')) await kit.frames(1);
      await flurry({ container: frames[0].document.querySelector('#box') });
    });
    await expectBounds(page, [50, 50, 350, 170]);
    await page.evaluate(() => snow.set({ pile: 'p', speed: 20, opacity: 0, pileDepth: 12 }));
    await expectPile(page, 70, 330, 120);
  },

  async 'it snows over dialogs and popovers, piles up on them, and takes no click'(page) {
    await openPage(
      page,
      `<style>dialog, [popover] { width: 200px; height: 100px; padding: 0; border: 0; background: #245 } ::backdrop { background: #000 }</style>
      <dialog onclick="this.close()"></dialog><div popover></div>`,
    );
    await page.evaluate(() => flurry());
    const isOver = () =>
      expect.poll(async () => (await snowOn(page)).within(100, 100, 300, 200)).toBeGreaterThan(500);
    for (const open of [() => $('dialog').showModal(), () => $('[popover]').showPopover()]) {
      await page.evaluate(open);
      await isOver();
      const own = await snowOn(page, (red, green, blue) => red === 34 && green === 68 && blue === 85);
      expect(own.count).toBeGreaterThan(10_000);
    }
    await page.evaluate(() => $('[popover]').hidePopover());
    await page.evaluate(() => snow.set({ pile: 'dialog', speed: 20, opacity: 0, pileDepth: 12 }));
    await expectPile(page, 100, 300, 100);
    await page.mouse.click(200, 102);
    expect(await page.evaluate(() => $('dialog').open)).toBe(false);
  },

  async 'after stop the last flakes fall out, and play brings them back'(page) {
    await openPage(page, '');
    await page.evaluate(async () => {
      await flurry({ speed: 2, wind: 0 });
      window.stopped = snow.stop();
    });
    const high = async () => (await snowOn(page)).within(0, 0, 400, 40);
    await expect.poll(high, { intervals: [100] }).toBe(0);
    expect((await snowOn(page)).within(0, 200, 400, 300)).toBeGreaterThan(300);
    await page.evaluate(() => stopped);
    expect((await snowOn(page)).count).toBe(0);
    await page.evaluate(() => snow.play());
    await expectBounds(page, [0, 0, 400, 300]);
  },

  async 'snow lies on the tops of letters, and not between them'(page) {
    await openPage(
      page,
      '<h1 style="margin: 100px 20px; font: bold 90px/1 sans-serif; color: #0f0">T <span style="font-size: 45px">z</span></h1>',
    );
    const ink = (red, green) => red < 60 && green > 200;
    const { bounds: all, within } = await snowOn(page, ink);
    const rows = Array.from({ length: 300 }, (_, y) => y);
    const lowTop = rows.find((y) => within(all[2] - 15, y, all[2], y + 1) > 0);
    await page.evaluate(() => pile({ pile: 'h1' }));
    const snow = await snowOn(page);
    expect(snow.within(all[0] + 10, all[1] - 4, all[0] + 40, all[1])).toBeGreaterThan(110);
    const onLow = [all[2] - 17, lowTop - 3, all[2] - 7, lowTop];
    expect(snow.within(...onLow)).toBeGreaterThan(25);
    expect((await snowOn(page, (red, green) => red + green < 128)).within(...onLow)).toBe(0);
    expect(snow.within(all[2] - 20, 0, 400, lowTop - 14) + snow.within(all[2] + 2, 0, 400, 300)).toBe(0);
    expect((await snowOn(page, ink)).count).toBeGreaterThan(0.8 * within(0, 0, 400, 300));
    await page.mouse.click(all[0] + 20, all[1] + 1, { clickCount: 2, count: 2 });
    expect(await page.evaluate(() => String(getSelection()).trim())).toBe('T');
  },
};
