// Measurements of the weather, as `window.measure`. The tests assert them and e2e/physics.ts charts them.
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Points on a square grid. */
function grid([x, z], width, across) {
  const at = (index) => ((index + 0.5) / across - 0.5) * width;
  return Array.from({ length: across ** 2 }, (_, i) => [x + at(i % across), z + at(Math.floor(i / across))]);
}

const depths = async (snow, points) => [...(await snow.readGround(points)).snow];

/** Lays a depth of snow afresh, even if it is the depth that was set before. */
async function lay(snow, depth) {
  await snow.set({ ground: { depth: depth + 1 } });
  await snow.set({ ground: { depth } });
}

/** Lets hours of some weather pass on the ground in two simulated seconds for every three. */
async function pass(snow, hours, weather, dt = 0.1) {
  await snow.set({ weather, ground: { timeLapse: 5400 } });
  await snow.step(dt, Math.round((hours * 3600) / 5400 / dt));
}

const measure = {
  grid,
  depths,
  lay,
  pass,

  /** The drops that the flakes would melt to, in mm, by a mass law of `factor · D ^ exponent` mg. */
  async drops(snow, [factor, exponent]) {
    const { diameter } = await snow.readFlakes();
    return Array.from(diameter, (metres) => Math.cbrt((6 / Math.PI) * factor * (1000 * metres) ** exponent));
  },

  /** The mean speed along x of the flakes within a tenth of each height, over level snow at `level`. */
  async windAt(snow, heights, level) {
    const { position, velocity } = await snow.readFlakes();
    return heights.map((height) =>
      mean(
        velocity.filter((_, at) => at % 3 === 0 && Math.abs((position[at + 1] - level) / height - 1) < 0.1),
      ),
    );
  },

  /** The most that a few seconds of a wind change the depth anywhere near the origin. */
  async blown(snow, speed, temperature) {
    await lay(snow, 0.5);
    const points = grid([0, 0], 16, 30);
    await snow.set({ wind: { speed }, weather: { rate: 0, temperature }, ground: { timeLapse: 1000 } });
    await snow.step(0.2, 2);
    const after = await depths(snow, points);
    return Math.max(...after) - Math.min(...after);
  },
};

window.measure = measure;
