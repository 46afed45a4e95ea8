import { expect, test } from 'vitest';
import { withDefaults } from '../scenes/common/catalog.ts';
import { codeFor } from './code.ts';
import { PRESETS } from './presets.ts';

async function callsOf(code) {
  const calls = [];
  const createSnow = (_, options) => calls.push(options) && { load: (...load) => calls.push(load) };
  const body = `return (async () => {${code.replace(/^import.*/, '')}})()`;
  await new Function('createSnow', 'document', body)(createSnow, { querySelector() {} });
  return calls;
}

test('the code gives only what was changed', async () => {
  const chosen = { scene: 'campfire', wind: { speed: 3 }, lights: [{ intensity: 7 }] };
  expect(await callsOf(codeFor(withDefaults({ ...chosen, autoplay: false })))).toEqual([chosen]);
  expect(await callsOf(codeFor(withDefaults({})))).toEqual([{}]);
});

test.each(Object.keys(PRESETS))('the code for %s makes the same options', async (name) => {
  const options = withDefaults(PRESETS[name]);
  expect(withDefaults((await callsOf(codeFor(options)))[0])).toEqual(options);
});

test("a file's name stays text", async () => {
  const load = ['scenery', ['a"); </script>\n.glb'], { size: 9, position: [0, -4] }];
  const code = codeFor(withDefaults({}), [
    { slot: load[0], files: [new File([], load[1][0])], hints: load[2] },
  ]);
  expect(code).not.toContain('</script>');
  expect(await callsOf(code)).toEqual([{}, load]);
});
