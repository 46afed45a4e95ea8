/** Films the postcard, and tells what the browser's own player makes of the file. */
export async function filmAndPlay(options) {
  const snow = await kit.make({ scene: 'postcard', size: [160, 90] });
  const progress = [];
  snow.on('progress', (report) => progress.push(report));
  const blob = await snow.video(options);
  const player = Object.assign(document.createElement('video'), {
    src: URL.createObjectURL(blob),
    muted: true,
  });
  const once = (event) =>
    new Promise((resolve, reject) =>
      Object.assign(player, {
        [`on${event}`]: resolve,
        onerror: () => reject(new Error(player.error.message)),
      }),
    );
  await once('loadeddata');
  const { duration, videoWidth, videoHeight } = player;
  const frameAt = async (currentTime) => {
    await Promise.all([once('seeked'), Object.assign(player, { currentTime })]);
    const pen = new OffscreenCanvas(videoWidth, videoHeight).getContext('2d', { willReadFrequently: true });
    // The player may have no picture yet when it says that it has sought.
    do {
      await kit.frames(3);
      pen.drawImage(player, 0, 0);
    } while (pen.getImageData(0, 0, 1, 1).data[3] === 0);
    return pen.getImageData(0, 0, videoWidth, videoHeight);
  };
  const [first, last] = [await frameAt(0.01), await frameAt(duration - 0.01)];
  const still = await snow.capture();
  const topOf = (image) => kit.color(image, 0, 0, image.width, image.height >> 1);
  return {
    type: blob.type,
    duration,
    size: [videoWidth, videoHeight],
    stillSize: [still.width, still.height],
    time: snow.stats.time,
    moved: kit.changed(first, last),
    colorError: Math.max(...topOf(last).map((value, at) => Math.abs(value - topOf(still)[at]))),
    progress,
  };
}
