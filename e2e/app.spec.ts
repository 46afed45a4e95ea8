import { readFileSync } from 'node:fs';
import { differing, drop, open, savedPicture, settled } from './support/app.ts';
import { expect, IN_SOFTWARE, appTest as test } from './support/fixtures.ts';
import { downloaded, STL } from './support/formats.ts';
import { CUBE_OBJ, utf8 } from './support/samples.ts';
import { colourPng, terrariumPng } from './support/tiles.ts';

const LIGHT = '?autoplay=false&size=240,135&flakes.count=2000&sphere.enabled=false';

const cameraIn = (page) => new URL(page.url()).searchParams.get('camera.position');

async function expectCameraToMove(page, action) {
  const before = cameraIn(page);
  await action();
  await expect.poll(() => cameraIn(page)).not.toBe(before);
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

test('the page opens on falling snow, with a HUD and a pause button', async ({ page }) => {
  await open(page, '/');
  await expect(page.locator('#hud')).toContainText(/\d fps[\d,]+ flakes/);
  expect(/swiftshader \(software\)/.test(await page.locator('#hud').textContent())).toBe(IN_SOFTWARE);
  await page.getByRole('button', { name: 'Pause' }).click();
  await expect(page.locator('#hud')).toContainText('– fps');
  const picture = await savedPicture(page);
  expect([picture.width, picture.height]).toEqual([720, 405]);
  expect(differing(picture, await savedPicture(page))).toBe(0);
});

test('with reduced motion it starts paused', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await open(page, '?scene=flakes&flakes.count=100');
  await page.getByRole('button', { name: 'Play' }).click();
  await expect(page.locator('#hud')).toContainText(/\d fps/);
});

test('keys, mouse and touch orbit, and the link reproduces the view and the options', async ({ page }) => {
  await open(page, LIGHT);
  const first = await savedPicture(page);
  await page.getByLabel('Falling snow').focus();
  await expectCameraToMove(page, () => page.keyboard.press('ArrowLeft'));
  await expectCameraToMove(page, () => drag(page, [240, 40], [320, 60]));
  await expectCameraToMove(page, () => page.mouse.wheel(0, 200));
  const touch = await page.context().newCDPSession(page);
  await expectCameraToMove(page, async () => {
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x: 260, y: 10 }] });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [{ x: 320, y: 10 }] });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  });
  for (const [label, text] of [
    ['sun elevation', '30'],
    ['flakes count', '0'],
  ]) {
    await page.getByRole('textbox', { name: label }).fill(text);
    await page.keyboard.press('Enter');
  }
  await expect(page).toHaveURL(/flakes\.count=0.*sun\.elevation=30/);
  const moved = await savedPicture(page);
  expect(differing(first, moved)).toBeGreaterThan(0.3);

  await open(page, `${page.url()}&autoplay=false`);
  await expect(page.getByRole('textbox', { name: 'sun elevation' })).toHaveValue('30');
  expect(differing(moved, await savedPicture(page))).toBe(0);
});

test('dragging on the snow draws a trace, and leaves the camera alone', async ({ page }) => {
  await open(page, LIGHT);
  const before = await savedPicture(page);
  await drag(page, [40, 310], [420, 290]);
  const after = await savedPicture(page);
  const upperHalf = ({ data }) => ({ data: data.slice(0, data.length / 2) });
  expect(differing(before, after)).toBeGreaterThan(0.005);
  expect(differing(upperHalf(before), upperHalf(after))).toBe(0);
});

test('a dropped tile becomes the land, an unclear one is asked about, and a bad one changes nothing', async ({
  page,
}) => {
  await open(page, LIGHT);
  const generated = await savedPicture(page);
  await drop(page, '<img src=x>.png', Uint8Array.of(1, 2, 3));
  await expect(page.getByRole('alert')).toContainText('<img src=x>.png is not a heightmap');
  expect(differing(generated, await savedPicture(page))).toBe(0);

  await drop(
    page,
    'tile.png',
    terrariumPng(32, (x, y) => 1500 + 400 * Math.sin(x / 3) * Math.cos(y / 4)),
  );
  await expect(page.getByRole('alert')).toBeHidden();
  await expect(page.getByRole('status')).toBeHidden();
  const tile = await savedPicture(page);
  expect(differing(generated, tile)).toBeGreaterThan(0.2);

  await drop(
    page,
    'holes.png',
    colourPng(32, (x, y) => (x + y < 5 ? [0, 0, 0] : [130, 4 * x, 0])),
  );
  await page.getByRole('dialog').getByRole('button', { name: 'Brightness' }).click();
  await expect.poll(async () => differing(tile, await savedPicture(page))).toBeGreaterThan(0.1);
});

test('a link keeps its good options and names its bad ones', async ({ page }) => {
  await open(page, '?scene=flakes&flakes.count=123&wind.speed=gale&utm_source=x');
  await expect(page.locator('#hud')).toContainText('123 flakes');
  await expect(page.getByRole('alert')).toContainText(
    'wind.speed must be a number from 0 to 100 m/s, not "gale"',
  );
});

test('the pane shows a value beyond its slider without changing it', async ({ page }) => {
  await open(page, '?scene=flakes&flakes.count=10&wind.speed=60');
  await page.getByRole('textbox', { name: 'flakes count' }).fill('20');
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL(/flakes\.count=20&wind\.speed=60$/);
  await expect(page.getByRole('textbox', { name: 'wind speed' })).toHaveValue('60');
});

for (const [secure, advice] of [
  [true, /no WebGPU\. Use a current Chrome/],
  [false, /plain HTTP\. Open it over HTTPS/],
]) {
  test(`without WebGPU on a${secure ? ' ' : 'n in'}secure page, it says why and what to do`, async ({
    page,
  }) => {
    await page.addInitScript((secure) => {
      delete Navigator.prototype.gpu;
      Object.defineProperty(window, 'isSecureContext', { value: secure });
    }, secure);
    await page.goto('/');
    await expect(page.getByRole('alert')).toContainText(advice);
    await expect(page.getByRole('img', { name: 'The scene "field"' })).toHaveJSProperty('naturalWidth', 1280);
    await expect(page.getByRole('link', { name: 'On a page' })).toBeVisible();
    const snowing = (canvas) => canvas.getContext('2d').getImageData(0, 0, 400, 400).data.some(Boolean);
    await expect.poll(() => page.locator('[aria-hidden] > canvas').first().evaluate(snowing)).toBe(true);
  });
}

test('the globe has its own buttons and views, which the link keeps', async ({ page }) => {
  await open(page, '?scene=globe&autoplay=false&size=160,90&flakes.count=100');
  await expect(page.locator('.guide')).toContainText('drag globe shake');
  await expect(page.getByRole('button', { name: 'Gust' })).toBeHidden();
  await page.getByRole('button', { name: 'Shake' }).click();
  await page.getByRole('button', { name: 'Turn over' }).click();
  await page.getByRole('combobox', { name: 'globe view' }).selectOption('above');
  await expect(page).toHaveURL(/globe\.view=above&globe\.tilt=180$/);
});

test('the pane adds and edits an emitter, and the postcard takes a picture', async ({ page }) => {
  await open(page, '?scene=flakes&autoplay=false&size=160,90&flakes.count=0');
  for (const name of ['emitters', 'add emitter', 'emitter 1'])
    await page.getByRole('button', { name, exact: true }).click();
  await page.getByRole('textbox', { name: 'palette' }).fill('#ff0000, #00ff00');
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL(/emitters=.*%22%23ff0000%22,%22%2300ff00%22/);
  for (const name of ['attractors', 'add attractor'])
    await page.getByRole('button', { name, exact: true }).click();
  await expect(page).toHaveURL(/%22attractors%22:%5B%7B%7D%5D/);

  await page.getByRole('combobox', { name: 'scene' }).selectOption('postcard');
  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Files…' }).click();
  await page.getByRole('button', { name: 'Backdrop…' }).click();
  await (await choosing).setFiles({ name: 'notes.png', mimeType: 'image/png', buffer: Buffer.from('text') });
  await expect(page.getByRole('alert')).toContainText('notes.png is not an image');
});

test('the pane picks the field and presets, edits a list, and Esc hides it', async ({ page }) => {
  await open(page, '?scene=flakes&autoplay=false&size=160,90&flakes.count=100');
  await page.getByRole('combobox', { name: 'scene' }).selectOption('field');
  await expect(page.locator('.guide')).toContainText('W A S D drive');
  await page.getByRole('combobox', { name: 'preset' }).selectOption('blue hour');
  await expect(page).toHaveURL(/scene=field.*sun\.elevation=-2\.5&sun\.color=%23ffd0e0/);
  await expect(page.getByRole('textbox', { name: 'sun elevation' })).toHaveValue('-2.5');
  await page.getByRole('combobox', { name: 'preset' }).selectOption('blizzard');
  await expect(page.locator('#hud')).toContainText('40.0 cm deep, visibility 270 m');
  const preset = page.getByRole('combobox', { name: 'preset' });
  await page.getByRole('combobox', { name: 'quality' }).selectOption('low');
  await expect(page).toHaveURL(/quality=low/);
  await expect(preset).toHaveValue('blizzard');
  await page.getByRole('textbox', { name: 'wind speed' }).fill('0');
  await page.keyboard.press('Enter');
  await expect(preset).toHaveValue('choose…');
  await preset.selectOption('blizzard');
  await expect(page.getByRole('textbox', { name: 'wind speed' })).toHaveValue(/^16/);
  await page.getByRole('button', { name: 'all options' }).click();
  await page.getByRole('button', { name: 'weather' }).click();
  await page.getByRole('button', { name: 'clouds' }).click();
  await page.getByRole('button', { name: 'add cloud' }).click();
  await page.getByRole('button', { name: 'cloud 1' }).click();
  await page.getByRole('textbox', { name: 'share' }).fill('0.25');
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL(/weather\.clouds=.*share%22:0\.25/);
  await page.getByRole('button', { name: 'remove cloud' }).click();
  await expect(page).not.toHaveURL(/clouds/);
  for (const visible of [false, true]) {
    await page.keyboard.press('Escape');
    await expect(page.getByRole('complementary', { name: 'Options' })).toBeVisible({ visible });
  }
});

test('files go to the slot they are dropped on or look like; a saved scene comes back, pane and all, and fetches nothing', async ({
  page,
  baseURL,
}) => {
  const elsewhere = [];
  page.on(
    'request',
    (request) => new URL(request.url()).origin !== new URL(baseURL).origin && elsewhere.push(request.url()),
  );
  await open(
    page,
    '?scene=flakes&autoplay=false&size=160,90&flakes.count=900&wind.speed=7&seed=<img src=//127.0.0.1:1>',
  );
  await expect(page.getByRole('alert')).toContainText('<img src=');
  await page.getByRole('button', { name: 'Files…' }).click();
  const saving = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Save scene' }).click();
  const saved = readFileSync(await (await saving).path(), 'utf8');
  expect(JSON.parse(saved)).toMatchObject({ version: 1, scene: 'flakes', wind: { speed: 7 } });

  const scene = page.getByRole('combobox', { name: 'scene' });
  await drop(
    page,
    'photo',
    colourPng(4, () => [200, 0, 0]),
    page.locator('.slot', { hasText: 'Backdrop' }),
  );
  await expect(scene).toHaveValue('postcard');
  await drop(page, 'thing.txt', utf8(CUBE_OBJ));
  await expect(scene).toHaveValue('globe');
  await drop(
    page,
    'scene.png',
    utf8(saved.replace('{', '{ "$schema": "http://127.0.0.1:1/s.json",').replace('"speed": 7', '"speed": 3')),
  );
  await expect(scene).toHaveValue('flakes');
  await expect(page.getByRole('textbox', { name: 'wind speed' })).toHaveValue(/^3/);
  await expect(page.getByRole('button', { name: 'Play' })).toBeVisible();
  expect(elsewhere).toEqual([]);
});

test('a dropped zip asks which of its models is meant, and that can then be stood up and turned', async ({
  page,
}) => {
  await open(page, '?scene=globe&autoplay=false&quality=low&size=160,90&flakes.count=0');
  await drop(page, 'pack.zip', downloaded({ 'a.stl': STL.binary, 'b.stl': STL.text }));
  await page.getByRole('button', { name: 'pack/b.stl' }).click();
  const up = page.getByRole('combobox', { name: /^up/ });
  await up.waitFor();
  for (const change of [
    () => up.selectOption('z'),
    () => page.getByRole('spinbutton', { name: 'turn' }).press('ArrowUp'),
  ]) {
    const before = await savedPicture(page);
    await change();
    await expect.poll(() => savedPicture(page)).not.toEqual(before);
  }
  await expect(up).toHaveValue('z');
  await page.getByRole('button', { name: 'Done' }).click();
  await expect(up).toBeHidden();
});

test('a model dropped on a scene with ground becomes scenery, which a bar places; and lights go into the link', async ({
  page,
}) => {
  await open(page, LIGHT);
  const bare = await savedPicture(page);
  await drop(page, 'hut.obj', utf8(CUBE_OBJ));
  await expect(page.getByLabel(/^as/)).toHaveValue('scenery');
  await settled(page);
  await page.getByLabel(/^size/).first().fill('8');
  await page.keyboard.press('Tab');
  await expect.poll(async () => differing(bare, await savedPicture(page))).toBeGreaterThan(0.1);

  for (const name of ['lights', 'add light']) await page.getByRole('button', { name, exact: true }).click();
  await expect(page).toHaveURL(/lights/);
  await page.reload();
  await page.getByRole('button', { name: 'lights', exact: true }).click();
  await expect(page.getByRole('button', { name: 'light 1' })).toBeVisible();
});
