// `npm run bench`.
import { accessSync, constants, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { chromium } from '@playwright/test';
import type { WorkloadName } from '../../src/bench/workloads.ts';
import { messageOf } from '../../src/core/error.ts';
import { serveProject } from '../server.ts';
import { EXIT, judge, readBaseline, runsToJudge } from './baseline.ts';
import { type Flags, HELP, parseFlags } from './flags.ts';
import { bestLaunchOptions, connectTo, launchHere, type Machine } from './machines.ts';
import { Recording } from './recording.ts';

/** npm runs scripts in the project's folder; paths mean what they did where the command was typed. */
const typedPath = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

function makeFolder(path: string): string {
  try {
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
    return path;
  } catch (cause) {
    throw new Error(`--out ${path} is not a folder that can be written (${messageOf(cause)}).`, { cause });
  }
}

/** A machine that fails costs only its own results. False if any did. */
async function measureAll(machines: Machine[], { plans }: Flags, recording: Recording): Promise<boolean> {
  let allWell = true;
  for (const machine of machines) {
    try {
      for (const plan of plans) await recording.measure(machine, plan);
    } catch (error) {
      console.error(`\n${machine.name} failed: ${messageOf(error).split('\n')[0]}`);
      allWell = false;
    }
  }
  return allWell && recording.runs.every((run) => run.points.length > 0);
}

async function benchmark(flags: Flags): Promise<number> {
  const baseline = flags.baseline === undefined ? undefined : readBaseline(typedPath(flags.baseline));
  const folder = makeFolder(typedPath(flags.out));
  const machines = await Promise.all(
    flags.connect.length > 0 ? flags.connect.map(connectTo) : [launchHere(flags.headed)],
  );
  const recording = new Recording((await serveProject()).url, folder);
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.removeAllListeners(signal);
    process.on(signal, () => {
      console.error('\nInterrupted. The finished points are kept.');
      recording.finish();
      process.exit(EXIT.interrupted);
    });
  }

  const allWell = await measureAll(machines, flags, recording);
  recording.finish();
  const verdict = !baseline
    ? EXIT.done
    : await judge(
        runsToJudge(recording.runs, baseline, flags.namesWorkloads),
        baseline,
        async ({ machine: name, workload, size }, series, counts) => {
          const machine = machines.find((machine) => machine.name === name);
          const plan = {
            workload: workload as WorkloadName,
            size,
            series,
            counts,
            ceilingMs: flags.plans[0]?.ceilingMs,
          };
          return machine ? recording.remeasure(machine, plan) : [];
        },
      );
  await Promise.all(machines.map(({ browser }) => browser.close()));
  return verdict || (allWell ? EXIT.done : EXIT.failed);
}

try {
  const flags = parseFlags(process.argv.slice(2));
  if (flags.help) console.log(HELP);
  else if (flags.serve) {
    const server = await chromium.launchServer({
      ...(await bestLaunchOptions(flags.headed)),
      ...flags.serve,
    });
    console.log(
      `Whoever has this URL controls the browser. Measure this machine with:\n--connect ${server.wsEndpoint()}`,
    );
  } else process.exit(await benchmark(flags));
} catch (error) {
  console.error(messageOf(error));
  process.exit(EXIT.failed);
}
