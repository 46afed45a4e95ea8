import { createServer } from 'node:http';
import { launchOptions } from './browser.ts';
import { expect, test } from './support/fixtures.ts';
import { expectBounds, expectPile, MAIN_CASES, openPage, snowOn } from './support/pages.ts';

for (const [name, run] of Object.entries(MAIN_CASES)) test(name, ({ page }) => run(page));

for (const name of Object.keys(MAIN_CASES).filter((name) => /scaled|after stop|letters/.test(name))) {
  test(`without WebGPU, ${name}`, async ({ page }) => {
    await page.evaluate(() => delete Navigator.prototype.gpu);
    await MAIN_CASES[name](page);
  });
}

test('it snows in any element that has a box, cut off and turned as that is', async ({ page }) => {
  const at = 'position: absolute; left: 100px; top: 100px';
  const size = 'width: 120px; height: 60px';
  await openPage(page, '<main></main>');
  for (const [html, bounds] of [
    [`<svg id=box style="${at}; ${size}"></svg>`, [100, 100, 220, 160]],
    [`<input id=box style="${at}; ${size}; border: 10px solid; padding: 0">`, [110, 110, 230, 170]],
    [`<div style="${at}; zoom: 0.5"><p id=box style="${size}; margin: 0"></div>`, [50, 50, 110, 80]],
    [
      `<div style="${at}; ${size}; rotate: 90deg"><p id=box style="${size}; margin: 0"></div>`,
      [130, 70, 190, 190],
    ],
    [
      `<div style="${at}; width: 50px; overflow: hidden"><p id=box style="${size}; margin: 0"></div>`,
      [100, 100, 150, 160],
    ],
  ]) {
    await page.evaluate((html) => {
      window.snow?.destroy();
      $('main').innerHTML = html;
      return flurry({ container: '#box', count: 500 });
    }, html);
    await expectBounds(page, bounds);
  }
});

test("in a container, it lies under what covers that, and at a low zIndex between the container's parts", async ({
  page,
}) => {
  await openPage(
    page,
    `<header style="position: fixed; z-index: 2; inset: 0 0 200px; background: #000"></header>
    <main style="isolation: isolate; height: 300px; background: #222"><p style="position: absolute; inset: 200px 0 0; margin: 0; background: #000"></p></main>`,
  );
  await page.evaluate(() => flurry({ container: 'main' }));
  await expectBounds(page, [0, 100, 400, 300]);
  await page.evaluate(() => snow.set({ zIndex: -1 }));
  await expectBounds(page, [0, 100, 400, 200]);
});

test('it snows over the fullscreen element, and stays out of print', async ({ page }) => {
  await openPage(page, '<div class=card style="margin-top: 40px" onclick="this.requestFullscreen()"></div>');
  await page.evaluate(() => pile({ opacity: 1 }));
  await page.emulateMedia({ media: 'print' });
  expect((await snowOn(page)).count).toBe(0);
  await page.emulateMedia({ media: 'screen' });
  await page.mouse.click(50, 70);
  await page.waitForFunction(() => document.fullscreenElement);
  await expectBounds(page, [0, 0, 400, 300]);
  await page.evaluate(() => document.exitFullscreen());
});

test('piles stay on sticky and scrolling elements, even before any script has run', async ({ page }) => {
  await openPage(
    page,
    `<div style="height: 3000px; padding-top: 80px"><div class=card style="position: sticky; top: 50px"></div>
    <section style="position: fixed; left: 200px; top: 0; height: 300px; overflow: auto"><div class=card style="margin: 250px 0 500px"></div></section></div>`,
  );
  await page.evaluate(async () => {
    await pile();
    scrollTo(0, 100);
    await kit.frames(3);
    // From here on the overlay hears of nothing.
    snow.pause();
    await kit.frames(3);
    window.setTimeout = () => {};
    await new Promise((resolve) => setInterval(resolve, 600));
    Element.prototype.getBoundingClientRect = () => {
      throw new Error('measured');
    };
    addEventListener('error', (event) => event.preventDefault());
    scrollTo(0, 900);
    $('section').scrollTop = 100;
  });
  const snow = await snowOn(page);
  expect([snow.within(20, 45, 140, 49), snow.within(220, 145, 340, 149)].map((count) => count > 400)).toEqual(
    [true, true],
  );
  expect(snow.within(0, 35, 160, 57) + snow.within(200, 135, 360, 157)).toBe(snow.count);
});

test('a pile follows each round corner, and a circle', async ({ page }) => {
  await openPage(
    page,
    `<div class=card style="position: absolute; top: 100px; border-radius: 0 100px 0 0 / 0 50px 0 0"></div>
    <div class=card style="position: absolute; left: 200px; top: 100px; height: 160px; border-radius: 50%"></div>`,
  );
  await page.evaluate(() => pile());
  const { within } = await snowOn(page);
  // Over the square corner; over the round one, 20 pixels down; and over the circle's shoulder, 18 down.
  expect(
    Math.min(within(10, 97, 16, 100), within(137, 116, 143, 119), within(227, 114, 233, 117)),
  ).toBeGreaterThan(12);
  expect(within(137, 0, 200, 104) + within(200, 0, 230, 103) + within(160, 0, 212, 300)).toBe(0);
});

test('a pile grows on an element in an open shadow tree', async ({ page }) => {
  await openPage(
    page,
    '<div><template shadowrootmode=open><p class=card style="margin: 100px; height: 40px"></p></template></div>',
  );
  await page.evaluate(() => pile());
  await expectPile(page, 100, 300, 100);
});

test('emoji and symbols fall without being fetched, a symbol in the colour of the snow', async ({ page }) => {
  await openPage(page, '');
  const fetched = [];
  page.on('request', (request) => request.resourceType() === 'image' && fetched.push(request.url()));
  await page.evaluate(() => flurry({ images: ['■'], size: 10, count: 100, spin: 0 }));
  expect((await snowOn(page)).count).toBeGreaterThan(3500);
  const counts = await page.evaluate(async () => {
    const { picturesOf } = await import('/src/page/atlas.ts');
    const countOf = async (images) => (await picturesOf(images)).atlasIn([1, 1, 1, 1]).count;
    return [
      await countOf(['🍁🍂', '❤️']),
      await countOf(['👩🏽‍🚀', '🇳🇴', '1️⃣']),
      await kit.refusal(() => countOf(['❄'.repeat(17)])),
    ];
  });
  expect(counts).toEqual([3, 3, expect.stringMatching(/^invalid-option: .*not 17/)]);
  expect(fetched).toEqual([]);
});

test('an image from another origin loads if its server allows, and otherwise the cause is named', async ({
  sharedContext,
}) => {
  const server = createServer(({ url }, response) => {
    if (!url.includes('closed')) response.setHeader('Access-Control-Allow-Origin', '*');
    response.writeHead(url.includes('absent') ? 404 : 200, { 'Content-Type': 'image/svg+xml' });
    response.end(
      /text|absent/.test(url)
        ? 'text'
        : '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="#f0f"/></svg>',
    );
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const other = `http://127.0.0.1:${server.address().port}`;
  // The browser complains of each refusal, so this page's console is not watched.
  const page = await sharedContext.newPage();
  await page.goto('e2e/support/blank.html');
  await openPage(page, '');
  const refusalOf = (file) =>
    page.evaluate(
      (src) => kit.refusal(() => snow.set({ images: [Object.assign(new Image(), { src })] })),
      `${other}/${file}`,
    );
  await page.evaluate(() => flurry({ color: 'white' }));
  expect(await refusalOf('open')).toBe('no error');
  await expectBounds(page, [0, 0, 400, 300]);
  expect(await refusalOf('closed')).toMatch(/^invalid-file: images\[0\].*no Access-Control-Allow-Origin/);
  expect(await refusalOf('absent')).toMatch(/HTTP status 404/);
  expect(await refusalOf('text')).toMatch(/not an image/);
  expect(
    await page.evaluate(
      async (url) => kit.refusal(async () => (await kit.flakes()).load('sprite', url)),
      `${other}/closed`,
    ),
  ).toMatch(/no Access-Control-Allow-Origin/);
  server.closeAllConnections();
  await new Promise((resolve) => server.close(resolve));
  expect(await refusalOf('gone')).toMatch(/could not be reached/);
  await page.close();
});

test('stop resolves though the flakes hang still, are paused, unseen or destroyed', async ({ page }) => {
  await openPage(page, '<p hidden></p>');
  for (const options of [
    { speed: 0, wind: 0 },
    { autoplay: false, speed: 20 },
    { container: 'p' },
    { count: 0 },
  ]) {
    await page.evaluate(
      (options) =>
        flurry(options)
          .then(() => snow.stop())
          .then(() => snow.stop()),
      options,
    );
    expect((await snowOn(page)).count).toBe(0);
    await page.evaluate(() => snow.destroy());
  }
  await page.evaluate(() => flurry().then(() => Promise.all([snow.stop(), snow.destroy(), snow.stop()])));
});

test('it carries on after the back-forward cache', async ({ playwright }) => {
  const options = await launchOptions('software');
  const browser = await playwright.chromium.launch({
    ...options,
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  });
  const page = await browser.newPage({ viewport: { width: 400, height: 300 } });
  // An open socket would keep the page out of the cache.
  await page.addInitScript(() => {
    window.WebSocket = class extends EventTarget {};
  });
  await page.goto(`${process.env.SITE_URL}e2e/support/blank.html`);
  await openPage(page, '');
  await page.evaluate(async () => {
    await flurry();
    addEventListener('pageshow', async ({ persisted }) => {
      const picture = () => $('canvas').toDataURL();
      await kit.frames(20);
      const first = picture();
      await kit.frames(20);
      console.log(`back: ${persisted && picture() !== first && first.length > 5000}`);
    });
  });
  const back = new Promise((resolve) =>
    page.on('console', (message) => message.text().startsWith('back') && resolve(message.text())),
  );
  await page.goto(`${process.env.SITE_URL}e2e/support/blank.html?next`);
  await page.evaluate(() => history.back());
  expect(await back).toBe('back: true');
  await browser.close();
});
