// The app loses nothing: by a saved scene, a reload, a link, copied code, Back or undo.
import {
  button,
  differing,
  downloadBy,
  drop,
  dropAll,
  expectAccessible,
  open,
  optionsIn,
  savedPicture,
  settled,
  type,
} from '../support/app.ts';
import { BLANK_PAGE, expect } from '../support/fixtures.ts';
import { boxGltf, radiance } from '../support/samples.ts';
import { siteTest as test } from '../support/site.ts';
import { terrariumPng } from '../support/tiles.ts';

const LIGHT = '?autoplay=false&quality=low&size=200,112&flakes.count=0';
const FILES = {
  'land.png': terrariumPng(32, (x, y) => 1500 + 60 * Math.sin(x / 4) * Math.cos(y / 5)),
  'dusk.hdr': radiance(32, 16, (x, y) => (x === 20 && y === 5 ? [300, 200, 90] : [0.3, 0.4, 0.8])),
  'red.glb': await boxGltf({ color: [1, 0, 0, 1] }),
  'green.glb': await boxGltf({ color: [0, 1, 0, 1] }),
};

async function add(page, ...names) {
  await dropAll(page, Object.fromEntries(names.map((name) => [name, FILES[name]])));
  const subject = names.length > 1 ? `${names.length} files were` : `${names[0]} was`;
  await expect(page.getByText(`${subject} taken for the`)).toBeVisible({ timeout: 120_000 });
  await settled(page);
}

/** How many pixels are plainly of a channel's colour. */
function countOf({ data, channels }, channel) {
  let count = 0;
  for (let at = 0; at < data.length; at += channels) {
    const others = [0, 1, 2].filter((other) => other !== channel).map((other) => data[at + other]);
    if (data[at + channel] > 1.6 * Math.max(...others) + 15) count++;
  }
  return count;
}

const listed = (page) => page.locator('.files li span');

test('a scene with a heightmap, a sky and two models comes back from a reload, a saved file and copied code; a link says what it lacks', async ({
  page,
  browser,
  baseURL,
}) => {
  test.slow();
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, `${LIGHT}&ground.depth=0.1&wind.speed=3`);
  await add(page, 'red.glb', 'green.glb');
  await add(page, 'dusk.hdr');
  await add(page, 'land.png');
  await page.keyboard.press('ArrowLeft', { delay: 60 });
  await expect(page.getByText('A link cannot carry your files')).toBeVisible();
  await button(page, 'Files…').click();
  await expectAccessible(page);
  const saved = await downloadBy(page, 'Save scene');
  await button(page, 'Close').click();
  const [picture, options, link] = [await savedPicture(page), optionsIn(page), page.url()];
  expect(saved.name).toBe('snowfall.zip');
  expect(options.camera.position[1]).toBeGreaterThan(1400);
  // The models were dropped on other land, and have come along.
  expect(Math.min(countOf(picture, 0), countOf(picture, 1))).toBeGreaterThan(20);

  const expectSame = async (other) => {
    await expect(listed(other)).toHaveCount(4, { timeout: 120_000 });
    await settled(other);
    expect(differing(picture, await savedPicture(other))).toBeLessThan(0.002);
    expect(optionsIn(other)).toEqual(options);
  };
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.reload();
  await expectSame(page);

  const stranger = await (
    await browser.newContext({ baseURL, reducedMotion: 'reduce', viewport: page.viewportSize() })
  ).newPage();
  await open(stranger, link);
  await expect(stranger.getByRole('alert')).toContainText('made with files (heightmap, sky, scenery)');
  await open(stranger, '?scene=flakes&size=90,50&flakes.count=0');
  await drop(stranger, 'mine.zip', saved.bytes);
  await expectSame(stranger);
  await stranger.context().close();

  await button(page, 'Copy code').click();
  await expect(button(page, 'Copied')).toBeVisible();
  const code = await page.evaluate(() => navigator.clipboard.readText());
  for (const [name, bytes] of Object.entries(FILES))
    await page.route(`**/${name}`, (route) => route.fulfill({ body: Buffer.from(bytes) }));
  await page.goto(process.env.SITE_URL + BLANK_PAGE);
  const data = await page.evaluate(
    async (body) => {
      document.body.append(document.createElement('canvas'));
      const createSnow = (canvas, chosen) => kit.createSnow(canvas, { ...chosen, autoplay: false });
      const snow = await new Function('createSnow', `return (async () => {${body}; return snow})()`)(
        createSnow,
      );
      await snow.frame(1 / 60);
      return [...(await snow.capture()).data];
    },
    code.replace(/^import.*/, ''),
  );
  expect(picture.channels).toBe(4);
  expect(differing(picture, { data })).toBeLessThan(0.002);
});

test('each kind of change is undone and redone', async ({ page }) => {
  test.slow();
  await open(page, LIGHT);
  const select = (name, value) => page.getByRole('combobox', { name, exact: true }).selectOption(value);
  const stateOf = async () => ({
    options: optionsIn(page),
    files: await listed(page).allTextContents(),
  });
  const changes = [
    () => type(page.getByRole('textbox', { name: 'wind speed' }), '4'),
    () => select('preset', 'blizzard'),
    () => add(page, 'red.glb'),
    () => add(page, 'land.png'),
    () => button(page, 'Remove').click(),
    () => select('scene', 'postcard'),
    () => button(page, 'Reset').click(),
  ];
  await page.emulateMedia({ reducedMotion: 'reduce' });
  const states = [await stateOf()];
  states[0].options.autoplay = true;
  for (const change of changes) {
    await change();
    await expect.poll(async () => (await stateOf()).options.autoplay).toBe(true);
    await expect.poll(stateOf).not.toEqual(states.at(-1));
    await settled(page);
    await page.waitForTimeout(400);
    states.push(await stateOf());
  }
  expect(states.at(-1)).toMatchObject({
    options: { scene: 'postcard', size: 'auto', flakes: { count: 1200 } },
    files: [],
  });
  for (const state of states.toReversed().slice(1)) {
    await page.keyboard.press('ControlOrMeta+z');
    await expect.poll(stateOf).toEqual(state);
  }
  await expect(button(page, 'Undo')).toBeDisabled();
  for (const state of states.slice(1, 4)) {
    await button(page, 'Redo').click();
    await expect.poll(stateOf).toEqual(state);
  }
});

test('models stand together in view, and each can be picked, moved, turned and removed; Back returns to them', async ({
  page,
}) => {
  test.slow();
  await open(page, `${LIGHT}&scene=field&vehicle.color=%23202020&ground.depth=0.05&vehicle.autopilot=false`);
  await add(page, 'green.glb');
  await expect(page.getByLabel(/^as/)).toHaveValue('scenery');
  await add(page, 'red.glb');
  await expectAccessible(page);
  await button(page, 'Done').click();
  const both = await savedPicture(page);
  expect(Math.min(countOf(both, 0), countOf(both, 1))).toBeGreaterThan(40);

  const green = [...Array(both.width * both.height).keys()].filter((at) =>
    countOf({ data: both.data.subarray(4 * at, 4 * at + 4), channels: 4 }, 1),
  );
  const middle = green[green.length >> 1];
  const position = { x: ((middle % 200) + 0.5) * 3.6, y: (Math.floor(middle / 200) + 0.5) * 3.6 };
  await page
    .locator('canvas[role=img]')
    .dispatchEvent('pointerdown', { clientX: position.x, clientY: position.y });
  await page.locator('canvas[role=img]').dispatchEvent('click', { clientX: position.x, clientY: position.y });
  await page.locator('canvas[role=img]').dispatchEvent('pointerup');
  await expect(page.getByRole('region', { name: 'Chosen file' })).toContainText('green');

  const changed = async (change) => {
    const before = await savedPicture(page);
    await change();
    await expect.poll(async () => differing(before, await savedPicture(page))).toBeGreaterThan(0.002);
    await settled(page);
  };
  await changed(() => type(page.getByLabel(/^turn/), '70'));
  await changed(() => type(page.getByLabel(/^x/), '300'));
  expect(countOf(await savedPicture(page), 1)).toBe(0);
  await button(page, 'Move…').click();
  await changed(() => page.mouse.click(120, 262));
  await type(page.getByRole('spinbutton', { name: 'size' }), '0.001');
  await expect(page.getByRole('alert')).toContainText('size must be a number from 0.1');
  await button(page, 'Remove').click();
  await expect(listed(page)).toHaveText(['red scenery']);

  await page.getByRole('combobox', { name: 'scene' }).selectOption('postcard');
  await expect(page).toHaveURL(/scene=postcard/);
  await button(page, 'Reset').click();
  await expect(listed(page)).toHaveCount(0);
  await page.goBack();
  await expect(listed(page)).toHaveText(['red scenery']);
  await expect(page.getByRole('combobox', { name: 'scene' })).toHaveValue('field');
  await settled(page);
  expect(countOf(await savedPicture(page), 0)).toBeGreaterThan(40);
});

test('a file that was taken for the wrong thing gives back what it replaced, and a lamp goes where the camera looks', async ({
  page,
}) => {
  await open(page, LIGHT);
  await add(page, 'land.png');
  await drop(
    page,
    'photo.png',
    terrariumPng(8, () => 5),
  );
  await expect(page.getByText('photo.png was taken for the heightmap')).toBeVisible();
  await page.getByLabel(/^as/).selectOption('sky');
  await expect(listed(page)).toHaveText(['land.png heightmap', 'photo.png sky']);
  await settled(page);
  for (const name of ['lights', 'add light']) await button(page, name).click();
  await expect(page).toHaveURL(/lights/);
  const offsetOf = ({ camera, lights }) =>
    lights[0].position.map((part, axis) => part - camera.position[axis]);
  const onLand = offsetOf(optionsIn(page));
  expect(Math.hypot(...onLand)).toBeLessThan(25);
  await button(page, 'Files…').click();
  await button(page, 'Remove land.png').click();
  await expect.poll(() => optionsIn(page).camera.position[1]).toBe(2.5);
  const [x, y, z] = offsetOf(optionsIn(page));
  expect(Math.hypot(x, z)).toBeCloseTo(Math.hypot(onLand[0], onLand[2]), 1);
  expect([Math.abs(y) < 2, z < -3]).toEqual([true, true]);
});

test('a browser that cannot store files says which it could not keep, and so does the reload', async ({
  page,
}) => {
  await page.addInitScript(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('The quota is used up', 'QuotaExceededError');
    };
  });
  await open(page, '?scene=postcard&autoplay=false&size=90,50');
  await drop(page, 'card.png', FILES['land.png']);
  await expect(page.getByRole('alert')).toContainText(
    'could not keep card.png for a reload (The quota is used up)',
  );
  await page.reload();
  await expect(page.getByRole('alert')).toContainText('made with files (backdrop)');
});
