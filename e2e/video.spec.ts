import { expect, test } from './support/fixtures.ts';

const filmed = (page, options) =>
  page.evaluate(async (options) => (await import('/e2e/support/video.ts')).filmAndPlay(options), options);

test('a video has the length, rate and size asked for, and shows the scene @quick', async ({ page }) => {
  const seen = await filmed(page, { seconds: 1.5, fps: 12, size: [320, 180] });
  const takesH264 = await page.evaluate(async () => {
    const config = { codec: 'avc1.64001f', width: 320, height: 180 };
    return (await VideoEncoder.isConfigSupported(config)).supported;
  });
  expect(seen).toMatchObject({
    type: takesH264 ? 'video/mp4' : 'video/webm',
    size: [320, 180],
    stillSize: [160, 90],
  });
  expect(seen.duration).toBeCloseTo(1.5, 2);
  expect(seen.time).toBeCloseTo(1.5, 5);
  expect(seen.moved).toBeGreaterThan(100);
  expect(seen.colorError).toBeLessThan(0.03);
  expect(seen.progress.map(({ share }) => Math.round(18 * share))).toEqual([...Array(19).keys()].slice(1));
  expect(seen.progress[3].secondsLeft).toBeGreaterThan(0);
  expect(seen.progress.at(-1).secondsLeft).toBe(0);
});

test('odd sides give WebM, and with no size a video has that of the picture', async ({ page }) => {
  const odd = await filmed(page, { seconds: 0.5, fps: 24, size: [161, 91] });
  expect(odd).toMatchObject({ type: 'video/webm', size: [161, 91] });
  expect(odd.duration).toBeCloseTo(0.5, 2);
  expect(await filmed(page, { seconds: 0.2 })).toMatchObject({ size: [160, 90], progress: { length: 6 } });
});

test('a video is of full quality; done, cancelled or destroyed, it leaves nothing, and the scene plays on', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const leaks = (await import('/e2e/support/leaks.ts')).watchLeaks();
    const encoders = new Set();
    const { configure } = VideoEncoder.prototype;
    VideoEncoder.prototype.configure = function (config) {
      encoders.add(this);
      configure.call(this, config);
    };
    const snow = await kit.make({ scene: 'flakes', quality: 'auto', size: [64, 36], autoplay: true });
    const { governor } = snow.director.fitter;
    governor.retreatTo(0);
    await snow.frame(0);
    const stateOf = () => [snow.stats.gpuBytes, snow.stats.flakes, JSON.stringify(snow.options)];
    const before = stateOf();
    const [flakes, endings, states] = [new Set(), [], []];
    const filmUntil = async (end) => {
      const stop = snow.on(
        'progress',
        ({ share }) => flakes.add(snow.stats.flakes) && share > 0.4 && end?.(),
      );
      const video = snow.video({ seconds: 0.2, size: [128, 72], signal: cancelling.signal });
      endings.push(
        await video.then(
          () => 'done',
          (error) => (error.name === 'SnowError' ? error.code : error.name),
        ),
      );
      stop();
    };
    let cancelling = new AbortController();
    for (const end of [undefined, () => cancelling.abort(), undefined]) {
      await filmUntil(end);
      states.push(stateOf());
      const { time } = snow.stats;
      while (snow.stats.time === time) await kit.frames(1);
    }
    cancelling = new AbortController();
    await filmUntil(() => snow.destroy());
    const open = [...encoders].filter(({ state }) => state !== 'closed').length;
    return { before, states, endings, flakes: [...flakes], open, left: await leaks() };
  });
  expect(seen.endings).toEqual(['done', 'AbortError', 'AbortError', 'destroyed']);
  expect(seen.states).toEqual(Array(3).fill(seen.before));
  expect(Math.min(...seen.flakes)).toBeGreaterThan(10 * seen.before[1]);
  expect(seen).toMatchObject({ open: 0, left: [] });
});

test('a video that is wrong, too large or cannot be encoded is refused, with no step made', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const snow = await kit.flakes();
    const refusals = [];
    const ask = async (options) => refusals.push(await kit.refusal(() => snow.video(options)));
    for (const more of [{ seconds: 601 }, { fps: 121 }, { size: [4096, 4096] }, { size: [4098, 16] }])
      await ask({ seconds: 1, ...more });
    for (const more of [
      { seconds: Number.NaN },
      { seconds: undefined },
      { size: [20.5, 20] },
      { fsp: 9 },
      { signal: 1 },
    ])
      await ask({ seconds: 1, ...more });
    await ask();
    VideoEncoder.isConfigSupported = async () => ({ supported: false });
    await ask({ seconds: 1 });
    delete window.VideoEncoder;
    await ask({ seconds: 1 });
    return { refusals, time: snow.stats.time };
  });
  const expected = [
    /^limit: .*601 s.*600 s/,
    /^limit: .*121 frames/,
    /^limit: .*4096 × 4096/,
    /^limit: .*4098 × 16/,
    /^invalid-option: video.seconds must be/,
    /^invalid-option: video.seconds must be/,
    /^invalid-option: video.size must be/,
    /^invalid-option: There is no option "video.fsp"/,
    /^invalid-option: video.signal/,
    /^invalid-option: video must be an object/,
    /^unsupported: .*no video encoder for 320 × 180/,
    /^unsupported: .*no video encoder \(WebCodecs/,
  ];
  expect(seen).toEqual({ refusals: expected.map((pattern) => expect.stringMatching(pattern)), time: 0 });
});

test('the canvas shows each frame; a lost device costs none; and a film that waits its turn is cancelled at once', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const snow = await kit.flakes({ size: [64, 36] });
    const canvas = document.querySelector('canvas');
    const [shares, shown] = [[], new Set()];
    snow.on('progress', ({ share }) => {
      shares.push(Math.round(10 * share));
      if (shares.length === 4) snow.keeper.link.device.destroy();
      else if (shares.length < 4) shown.add(`${canvas.width} ${canvas.toDataURL()}`);
    });
    const first = snow.video({ seconds: 1, fps: 10, size: [96, 96] });
    const cancelling = new AbortController();
    const second = snow.video({ seconds: 100, signal: cancelling.signal });
    cancelling.abort();
    const cancelled = await second.catch(({ name }) => [name, shares.length]);
    await first;
    await snow.frame(0);
    return {
      shares,
      cancelled,
      shown: [...shown].map((text) => text.slice(0, 2)),
      time: snow.stats.time,
      after: [canvas.width, canvas.style.objectFit],
    };
  });
  expect(seen).toEqual({
    shares: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
    cancelled: ['AbortError', 0],
    shown: ['96', '96', '96'],
    time: expect.closeTo(1, 5),
    after: [64, ''],
  });
});
