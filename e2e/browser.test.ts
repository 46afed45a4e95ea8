import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { flagsFor } from './browser.ts';
import { usualPlaces } from './installed.ts';

test('browsers are looked for where each system installs them', () => {
  const windows = {
    PROGRAMFILES: 'D:\\Programs',
    'PROGRAMFILES(X86)': 'D:\\Old',
    LOCALAPPDATA: 'D:\\Me\\Local',
  };
  expect(usualPlaces('chromium', 'win32', windows)).toEqual(
    expect.arrayContaining([
      'D:\\Me\\Local\\Google\\Chrome\\Application\\chrome.exe',
      'D:\\Old\\Microsoft\\Edge\\Application\\msedge.exe',
    ]),
  );
  expect(usualPlaces('firefox', 'win32', windows)[0]).toBe('D:\\Programs\\Mozilla Firefox\\firefox.exe');
  expect(usualPlaces('chromium', 'darwin', {})[0]).toBe(
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  );
  expect(usualPlaces('firefox', 'linux', { PATH: '/a:/b' })).toContain('/b/firefox');
});

test('a laptop is told to use its faster GPU, and only Linux to use Vulkan', () => {
  for (const platform of ['win32', 'darwin']) {
    expect(flagsFor('hardware', platform)).toContain('--force-high-performance-gpu');
    expect([...flagsFor('hardware', platform), ...flagsFor('software', platform)].join()).not.toMatch(
      /vulkan/i,
    );
  }
});

test("every npm script is a chain of Node's tools, with nothing that only a POSIX shell reads", () => {
  const commands = Object.values(JSON.parse(readFileSync('package.json', 'utf8')).scripts).flatMap((script) =>
    script.split(' && '),
  );
  const portable = /^(node|npm|tsx|tsc|vite|vitest|biome|playwright)( [\w./:-]+)*$/;
  expect(commands.filter((command) => !portable.test(command))).toEqual([]);
});
