// The report for a bug tracker, as plain text.
import { version } from '../../package.json';
import { messageOf } from '../core/error.ts';
import type { Outcome } from './checks.ts';

export const verdictOf = ({ passed }: Outcome): string => (passed ? 'pass' : 'FAIL');

/** WebGPU's info and limits have getters on their prototypes, which `for…in` lists and `Object.entries` does not. */
function membersOf(record: object): string[] {
  const members: string[] = [];
  for (const name in record) members.push(`${name}: ${Reflect.get(record, name)}`);
  return members;
}

async function describeAdapter(): Promise<string[]> {
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) return ['Adapter: none'];
  return [
    `Adapter: ${membersOf(adapter.info).join(', ')}`,
    `Features: ${[...adapter.features].sort().join(', ')}`,
    'Limits:',
    ...membersOf(adapter.limits).map((limit) => `  ${limit}`),
  ];
}

export async function describeDevice(): Promise<string[]> {
  return [
    `Browser: ${navigator.userAgent}`,
    `Screen: ${screen.width} × ${screen.height} at a pixel ratio of ${devicePixelRatio}`,
    ...(await describeAdapter().catch((error) => [`Adapter: ${messageOf(error)}`])),
  ];
}

export function reportOf(summary: string, outcomes: Outcome[], device: string[]): string {
  const lines = outcomes.map(
    (outcome) =>
      `${verdictOf(outcome)}  ${outcome.name} (${outcome.seconds.toFixed(1)} s): ${outcome.finding}`,
  );
  return [`webgpu-snow ${version}. ${summary}`, '', ...lines, '', ...device].join('\n');
}
