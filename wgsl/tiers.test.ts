// The tiers of docs/architecture.md.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const OWN = ['globe', 'postcard', 'page', 'bench'];
const tierOf = (folder) => ({ lib: 1, world: 2 })[folder] ?? (OWN.includes(folder) ? 4 : 3);

const sources = readdirSync(import.meta.dirname, { recursive: true })
  .filter((file) => file.endsWith('.wgsl'))
  .map((file) => ({
    file,
    folder: file.split(/[\\/]/)[0],
    text: readFileSync(`${import.meta.dirname}/${file}`, 'utf8'),
  }));
const imports = sources.flatMap(({ file, folder, text }) =>
  [...new Set(text.match(/(?<=package::)\w+/g))]
    .filter((to) => to !== folder)
    .map((to) => ({ file, from: folder, to })),
);

test('a folder imports only from the tiers below it, or a system from a system; and flakes/ from none', () => {
  const allowed = ({ from, to }) =>
    tierOf(to) < tierOf(from) || (tierOf(from) === 3 && tierOf(to) === 3 && from !== 'flakes');
  expect(imports.length).toBeGreaterThan(150);
  expect(imports.filter((one) => !allowed(one))).toEqual([]);
});

test('no folders import each other in a circle', () => {
  const reachedFrom = (start) => {
    const reached = new Set(imports.filter(({ from }) => from === start).map(({ to }) => to));
    for (const folder of reached) for (const { from, to } of imports) if (from === folder) reached.add(to);
    return reached;
  };
  expect(
    [...new Set(sources.map(({ folder }) => folder))].filter((folder) => reachedFrom(folder).has(folder)),
  ).toEqual([]);
});

test("the engine's shaders name no scene's prop, even in a comment", () => {
  const wordsOf = (text) =>
    text
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/[a-z]+/g);
  const named = sources
    .filter(({ folder }) => ['flakes', 'emitters', 'ground', 'drifts', 'wind', 'world'].includes(folder))
    .flatMap(({ file, text }) =>
      wordsOf(text)
        .filter((word) =>
          /^(car|vehicle|headlight|fire|campfire|camp|ball|glass|globe|postcard|fir)s?$/.test(word),
        )
        .map((word) => `${file}: ${word}`),
    );
  expect(named).toEqual([]);
});
