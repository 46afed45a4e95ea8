// Whatever covers an element covers its pile.
import { decode } from 'fast-png';
import { hideWebGpu } from './support/devices.ts';
import { appTest, BLANK_PAGE, expect, overlayTest as test } from './support/fixtures.ts';

const CARD = '<div class="card" style="margin:100px 20px 600px;height:80px;background:#345;POSITION"></div>';
/** Each lies over the left half of the card's top, and is #800000 there. */
const OVER = 'left:0;top:60px;width:200px;height:90px;background:#800000';
const COVERS = {
  'a sticky header': [
    '<div style="position:sticky;top:0;height:0;Z"><div style="height:150px;width:200px;background:#800000"></div></div>',
    'before',
  ],
  'a menu in a clear header': [
    `<header style="position:relative;Z"><ul style="position:absolute;margin:0;padding:0;${OVER}"></ul></header>`,
    'before',
  ],
  'a drawer': [`<nav style="position:fixed;Z;${OVER}"></nav>`, 'after'],
  'a modal of divs': [
    `<div style="position:fixed;inset:0;Z"><div style="margin-top:60px;${OVER}"></div></div>`,
    'after',
  ],
  'a dialog that is not modal': [
    `<dialog open style="margin:0;padding:0;border:0;Z;${OVER}"></dialog>`,
    'after',
  ],
};

/** The brightest green of the screen above the card's top: on its left, and on its right. */
async function pileIn(page, top = 100) {
  const { data, width, channels } = decode(await page.screenshot());
  const brightest = (left) =>
    Math.max(
      ...Array.from(
        { length: 600 },
        (_, at) => data[channels * ((top - 5 + (at % 5)) * width + left + Math.floor(at / 5)) + 1],
      ),
    );
  return [brightest(50), brightest(230)];
}

async function pileUp(page) {
  await page.evaluate(
    async (card) => {
      document.body.style.cssText = 'margin:0;background:#000';
      document.body.innerHTML = `<main style="display:flow-root">${card}</main>`;
      const snow = await overlay.start({
        pile: '.card',
        size: 0.1,
        opacity: 0,
        speed: 20,
        count: 400,
        color: 'white',
        interactive: false,
      });
      await overlay.run(3, 20);
      snow.pause();
    },
    CARD.replace('POSITION', ''),
  );
}

async function arrange(page, wrapper, markup, side) {
  await page.evaluate(
    async ([wrapper, markup, side]) => {
      const main = document.querySelector('main');
      for (const other of main.querySelectorAll(':scope > :not(.card)')) other.remove();
      main.style.cssText = `display:flow-root;${wrapper}`;
      main.insertAdjacentHTML(side === 'before' ? 'afterbegin' : 'beforeend', markup);
      // A change of layers around the element waits for the next scan.
      await new Promise((resolve) => setTimeout(resolve, 520));
      await overlay.settle();
    },
    [wrapper, markup, side],
  );
}

for (const hasWebGpu of [true, false]) {
  test(`${hasWebGpu ? 'with' : 'without'} WebGPU, a header, a menu, a drawer, a modal and a dialog cover a pile, in any layers`, async ({
    page,
  }) => {
    if (!hasWebGpu) await page.evaluate(hideWebGpu);
    await pileUp(page);
    expect(Math.min(...(await pileIn(page)))).toBeGreaterThan(200);
    for (const [name, [markup, side]] of Object.entries(COVERS)) {
      for (const [wrapper, zIndex] of [
        ['', 'auto'],
        ['', '5'],
        ['position:relative;z-index:1', '1000'],
        ['isolation:isolate', 'auto'],
      ]) {
        await arrange(page, wrapper, markup.replace('Z', `z-index:${zIndex}`), side);
        const [left, right] = await pileIn(page);
        expect([left, right > 200], `${name}, ${wrapper}, ${zIndex}`).toEqual([0, true]);
      }
    }
  });
}

test('a veil dims a pile once, what lies under its element leaves it whole, and it follows a menu at once', async ({
  page,
}) => {
  await pileUp(page);
  const [bright] = await pileIn(page);
  for (const wrapper of ['', 'position:relative;z-index:1']) {
    await arrange(
      page,
      wrapper,
      '<div style="position:fixed;inset:0 50% 0 0;z-index:9;background:#00000080"></div>',
      'after',
    );
    expect((await pileIn(page))[0]).toBeCloseTo(bright / 2, -0.7);
    await arrange(page, wrapper, `<div style="position:absolute;z-index:-1;${OVER}"></div>`, 'after');
    expect((await pileIn(page))[0]).toBe(bright);
  }
  await arrange(page, '', `<nav hidden style="position:fixed;${OVER}"></nav>`, 'after');
  for (const hidden of [false, true]) {
    await page.evaluate(
      (hidden) => Object.assign(document.querySelector('nav'), { hidden }) && undefined,
      hidden,
    );
    expect((await pileIn(page))[0]).toBe(hidden ? bright : 0);
  }
});

test('<snow-fall> changes none of its attributes, and takes no room', async ({ page }) => {
  const seen = await page.evaluate(() => {
    overlay.defineSnowFall();
    document.body.innerHTML = '<snow-fall count="9"></snow-fall>';
    const element = document.querySelector('snow-fall');
    return [element.outerHTML, getComputedStyle(element).display];
  });
  expect(seen).toEqual(['<snow-fall count="9"></snow-fall>', 'none']);
});

appTest.describe('on a phone', () => {
  appTest.use({ viewport: { width: 320, height: 400 }, isMobile: true });

  appTest('it snows on all of a page that is wider than the screen', async ({ page }) => {
    await page.goto(BLANK_PAGE);
    const widths = await page.evaluate(async () => {
      document.head.insertAdjacentHTML(
        'beforeend',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
      );
      document.body.style.margin = '0';
      document.body.innerHTML = '<div style="width:640px;height:900px"></div>';
      await (await import('/src/page/index.ts')).snowOnPage({ count: 9 }).ready;
      await kit.frames(5);
      return [
        document.querySelector('canvas').getBoundingClientRect().width,
        document.documentElement.scrollWidth,
      ];
    });
    expect(widths).toEqual([640, 640]);
  });
});
