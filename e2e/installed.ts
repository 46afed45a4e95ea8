// Where browsers are usually installed, on each system.
import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';

interface Places {
  /** On the `PATH`. */
  commands: string[];
  /** Inside a folder of applications. */
  mac: string[];
  windows: string[];
}

const PLACES: Record<'chromium' | 'firefox', Places> = {
  chromium: {
    commands: ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'microsoft-edge'],
    mac: ['Google Chrome', 'Chromium', 'Microsoft Edge'].map((name) => `${name}.app/Contents/MacOS/${name}`),
    windows: [
      'Google/Chrome/Application/chrome.exe',
      'Chromium/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ],
  },
  firefox: {
    commands: ['firefox-esr', 'firefox'],
    mac: ['Firefox.app/Contents/MacOS/firefox'],
    windows: ['Mozilla Firefox/firefox.exe'],
  },
};

/** The files to look for, the best first. */
export function usualPlaces(
  browser: keyof typeof PLACES,
  platform = process.platform,
  env = process.env,
): string[] {
  const { commands, mac, windows } = PLACES[browser];
  const within = (folders: (string | undefined)[], names: string[], { join }: typeof posix): string[] =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));
  if (platform === 'win32')
    return within([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], windows, win32);
  const applications = platform === 'darwin' ? ['/Applications', posix.join(homedir(), 'Applications')] : [];
  return [
    ...within(applications, mac, posix),
    ...within((env.PATH ?? '').split(posix.delimiter), commands, posix),
  ];
}
