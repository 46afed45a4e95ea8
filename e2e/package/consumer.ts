// A project outside the checkout that installs the package, as a user's would.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { decode } from 'fast-png';
import { preview } from 'vite';
import { expect } from '../support/fixtures.ts';

/** The settings that npm passes to its scripts would make an inner npm act on this checkout. */
const env = Object.fromEntries(
  Object.entries({ ...process.env, NEXT_TELEMETRY_DISABLED: '1' }).filter(
    ([name]) => !/^(npm_config_(local_)?prefix|npm_package_|NODE_ENV|FORCE_COLOR)/i.test(name),
  ),
);

export function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`);
  }
}

/** Commands are run as scripts of Node's: on Windows each is a batch file, which only a shell can start. */
export const npm = (cwd, ...args) =>
  process.env.npm_execpath?.endsWith('npm-cli.js')
    ? run(cwd, process.execPath, process.env.npm_execpath, ...args)
    : run(cwd, 'npm', ...args);

const PACKAGES = { tsc: 'typescript', attw: '@arethetypeswrong/cli' };

export function tool(cwd, name, ...args) {
  const folder = [cwd, '.']
    .map((root) => resolve(root, 'node_modules', PACKAGES[name] ?? name))
    .find(existsSync);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = join(folder, bin[name] ?? bin);
  // esbuild puts a native program in place of its script, where it can.
  return readFileSync(file, 'latin1').startsWith('#!')
    ? run(cwd, process.execPath, file, ...args)
    : run(cwd, file, ...args);
}

export const BODY = `<style>body { margin: 0; background: #000; color: #fff } .card { margin: 90px 40px; height: 40px }</style>
<canvas width="240" height="60"></canvas><div id="root"></div><div class="card"></div>`;

export class Consumer {
  root = mkdtempSync(join(tmpdir(), 'snow-consumer-'));
  app = join(this.root, 'app');
  pages = [];

  pack() {
    npm('.', 'pack', '--pack-destination', this.root);
    const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
    return join(this.root, `${name}-${version}.tgz`);
  }

  /** A repository of the files as they are now, committed or not. */
  gitUrl() {
    const repository = join(this.root, 'repository');
    const files = run('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard')
      .trim()
      .split('\n');
    for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
    run(repository, 'git', 'init');
    run(repository, 'git', 'add', '.');
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=', 'commit', '-m', 'Snapshot');
    return `git+${pathToFileURL(repository)}`;
  }

  /** With `others`, it installs those too. Otherwise it borrows React, three.js and Babylon.js from the checkout. */
  install(spec, ...others) {
    mkdirSync(join(this.app, 'public'), { recursive: true });
    this.write('package.json', '{ "private": true, "type": "module" }');
    npm(this.app, 'install', '--prefer-offline', '--no-audit', '--no-fund', spec, ...others);
    for (const name of others.length > 0 ? [] : ['react', 'react-dom', 'three', '@react-three', '@babylonjs'])
      symlinkSync(resolve('node_modules', name), join(this.app, 'node_modules', name), 'junction');
    cpSync(
      join(this.app, 'node_modules/webgpu-snow/dist/snow-fall.js'),
      join(this.app, 'public/snow-fall.js'),
    );
  }

  write(name, text) {
    mkdirSync(dirname(join(this.app, name)), { recursive: true });
    writeFileSync(join(this.app, name), text);
  }

  /** A page that runs some code, or holds some markup. */
  addPage(name, language, code) {
    if (language !== 'html') this.write(`${name}.${language}`, code);
    const content =
      language === 'html' ? code : `<script type="module" src="./${name}.${language}"></script>`;
    this.write(`${name}.html`, `<!doctype html><link rel="icon" href="data:,">${BODY}${content}`);
    this.pages.push(`${name}.html`);
  }

  /** Builds its pages with Vite, with React's development checks left in. */
  async serve() {
    const config = {
      define: { 'process.env.NODE_ENV': '"development"' },
      build: { rolldownOptions: { input: this.pages } },
    };
    this.write('vite.config.js', `export default ${JSON.stringify(config)};`);
    tool(this.app, 'vite', 'build');
    return this.host(join(this.app, 'dist'));
  }

  async host(outDir, base = '/') {
    this.server = await preview({
      configFile: false,
      appType: 'mpa',
      base,
      build: { outDir },
      preview: { host: '127.0.0.1', port: 0 },
    });
    return this.server.resolvedUrls.local[0];
  }

  async remove() {
    await this.server?.close();
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Waits until specks come and go on the screen: some pixels brighten, and some darken. */
export async function expectSnowing(page) {
  let before = null;
  const moved = async () => {
    const [old, { data }] = [before, decode(await page.screenshot())];
    before = data;
    const count = (sign) =>
      data.reduce((sum, value, at) => sum + (old && sign * (value - old[at]) > 40 ? 1 : 0), 0);
    return Math.min(count(1), count(-1));
  };
  await expect.poll(moved, { timeout: 90_000 }).toBeGreaterThan(100);
}
