// Installs the locked dependencies when they are missing or stale, so that every npm script works on a bare clone.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const stamp = 'node_modules/.lock-hash';
const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  // Output goes to stderr, which keeps `npm pack --json` parseable; `npm pack --dry-run` must not be inherited.
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --dry-run=false', {
    stdio: ['ignore', 2, 2],
  });
  writeFileSync(stamp, wanted);
}
