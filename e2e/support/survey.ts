// Runs the simulation through the cases that e2e/physics.ts charts. Each result is a list of [x, y, series].

async function sizes(snow) {
  const BIN = 0.25;
  const points = [];
  for (const rate of [0.5, 1, 5]) {
    await snow.set({ weather: { rate }, flakes: { habit: 'aggregate', diameter: 'auto', count: 200_000 } });
    const drops = await measure.drops(snow, [0.073, 1.4]);
    for (let drop = 0.5; drop <= 2.5; drop += BIN)
      points.push([drop, drops.filter((other) => other >= drop).length / drops.length, `${rate} mm/h`]);
  }
  return points;
}

async function speeds(snow) {
  const points = [];
  const sizes = {
    aggregate: [2, 4, 6, 8, 10],
    plates: [0.2, 1, 2, 3],
    dendrite: [1.8, 3, 4],
    graupel: [0.5, 1, 2, 3],
  };
  for (const [habit, millimetres] of Object.entries(sizes)) {
    for (const size of millimetres) {
      await snow.set({ flakes: { habit, count: 100, diameter: [size / 1000, size / 1000] } });
      await snow.step(1 / 60, 180);
      points.push([size, -kit.mean(kit.axis((await snow.readFlakes()).velocity, 1)), habit]);
    }
  }
  return points;
}

async function profile(snow) {
  const heights = [0.1, 0.3, 1, 2, 4, 7, 10];
  await snow.set({
    wind: { speed: 5, direction: 0, gust: 0, turbulence: 0 },
    flakes: { count: 100_000, flutter: 0, volume: { center: [0, 6, 0], size: [24, 14, 24] } },
  });
  await snow.step(1 / 60, 60);
  const speeds = await measure.windAt(snow, heights, 0.5);
  await snow.set({ wind: { speed: 0 }, flakes: { count: 20_000, volume: 'auto' } });
  return heights.map((height, index) => [height, speeds[index] / 5, '']);
}

const meanDepthMm = async (snow) => 1000 * kit.mean(await measure.depths(snow, measure.grid([0, 0], 20, 20)));

async function depths(snow) {
  const points = [];
  for (const temperature of [-15, -10, -7, -5, -3, -2, -1, 0]) {
    await measure.lay(snow, 0);
    await measure.pass(snow, 3, { rate: 2, temperature });
    points.push([temperature, await meanDepthMm(snow), '']);
  }
  return points;
}

async function settling(snow) {
  const points = [];
  for (const temperature of [-15, -5]) {
    await measure.lay(snow, 0);
    await measure.pass(snow, 12, { rate: 4, temperature }, 2);
    for (let day = 0; day <= 10; day++) {
      points.push([day, await meanDepthMm(snow), `${temperature} °C`]);
      await measure.pass(snow, 24, { rate: 0, temperature }, 4);
    }
  }
  return points;
}

async function melt(snow) {
  const points = [];
  for (const temperature of [-2, 0, 2, 4, 6, 8]) {
    await measure.lay(snow, 0.5);
    await measure.pass(snow, 24, { rate: 0, temperature }, 2);
    points.push([temperature, (500 - (await meanDepthMm(snow))) * 0.12, '']);
  }
  return points;
}

async function thresholds(snow) {
  const points = [];
  for (const temperature of [-30, -25, -20, -15, -10, -5, -1]) {
    let [still, moving] = [5, 13];
    while (moving - still > 0.04) {
      const speed = (still + moving) / 2;
      if ((await measure.blown(snow, speed, temperature)) > 0) moving = speed;
      else still = speed;
    }
    points.push([temperature, moving, '']);
  }
  return points;
}

export async function survey() {
  const [air, ground] = [await kit.flakes(), await kit.plain()];
  return {
    sizes: await sizes(air),
    speeds: await speeds(air),
    profile: await profile(ground),
    depths: await depths(ground),
    settling: await settling(ground),
    melt: await melt(ground),
    thresholds: await thresholds(ground),
  };
}
