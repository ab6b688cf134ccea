import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { builtFile, descendants, type Install } from '@redress/testing';
import { defineWorkload, schemaName } from './workload.js';

const rowCount = Number(process.env.REDRESS_BENCH_ROWS ?? 1_000_000);
const singleMerges = 1000;
const header = [
  'Request ID',
  'Submitter',
  'Create Date',
  'Status',
  'Short Description',
  'Category',
  'Site',
  'Details',
  'Impact',
  'Due',
];

function rowOf(serial: number): string[] {
  const created = new Date((1_700_000_000 + serial * 60) * 1000).toISOString();
  return [
    String(serial).padStart(15, '0'),
    `user${serial % 500}`,
    `${created.slice(0, 19)}Z`,
    serial % 2 === 0 ? 'New' : 'Assigned',
    `Printer ${serial} does not print`,
    'Hardware',
    `Building ${serial % 20}`,
    '"It has paper and toner, and shows a light, but nothing comes out of it."',
    String(1 + (serial % 3)),
    `${created.slice(0, 10)} 17:00`,
  ];
}

function* csv(): Generator<string> {
  yield `${header.join()}\n`;
  for (let first = 1; first <= rowCount; first += 1000) {
    const length = Math.min(1000, rowCount - first + 1);
    yield Array.from({ length }, (_, at) => `${rowOf(first + at).join()}\n`).join('');
  }
}

/** In MB, from /proc. PostgreSQL's processes each count the buffers that they share. */
function peakMemory(pid: number): number {
  try {
    return Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

const programOf = (command: string) =>
  /([\w-]+)\.js\b/.exec(command)?.[1] ?? /postgres|redis/.exec(command)?.[0] ?? 'other';

/** Runs the command to its end, and returns its seconds and the peak memory of every kind of process. */
async function timed(install: Install, name: string, args: readonly string[]) {
  const env = {
    ...process.env,
    REDRESS_SERVER: install.grpc,
    REDRESS_USER: 'admin',
    REDRESS_PASSWORD: install.adminPassword,
  };
  const started = performance.now();
  const child = spawn(process.execPath, [builtFile('cli.js'), 'data', ...args], {
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });

  const peaks = new Map<string, number>();
  const note = (program: string, pid: number) => peaks.set(program, Math.max(peaks.get(program) ?? 0, peakMemory(pid)));
  const noteServers = () =>
    descendants(install.controller.pid).forEach(({ pid, command }) => note(programOf(command), pid));
  const sampling = setInterval(() => note(name, Number(child.pid)), 100);
  await once(child, 'close');
  const seconds = (performance.now() - started) / 1000;
  clearInterval(sampling);
  if (child.exitCode !== 0) throw new Error(`The ${name} failed.`);
  if (process.platform === 'linux') noteServers();
  return { perSecond: rowCount / seconds, peaks };
}

async function singleMergesPerSecond({ admin }: Install): Promise<number> {
  const started = performance.now();
  for (let serial = rowCount + 1; serial <= rowCount + singleMerges; serial++) {
    await admin.entries.merge(schemaName, new Map(rowOf(serial).map((cell, at) => [header[at] ?? '', cell])));
  }
  return (singleMerges * 1000) / (performance.now() - started);
}

/** The whole command is timed: its start, its first pass over the file, and the import through the gateway. */
export async function benchData(install: Install): Promise<void> {
  const path = join(install.folder, 'tickets.csv');
  await defineWorkload(install.admin);
  await writeFile(path, csv());

  const imported = await timed(install, 'import command', ['import', '--schema', schemaName, path]);
  const stored = await install.admin.entries.count(schemaName);
  if (stored !== rowCount) throw new Error(`${stored} of ${rowCount} rows were stored.`);
  const exported = await timed(install, 'export command', ['export', '--schema', schemaName, '--out', path]);
  const single = await singleMergesPerSecond(install);

  const ratio = (imported.perSecond / single).toFixed(1);
  console.log(`import of ${rowCount} CSV rows  ${imported.perSecond.toFixed(0)} rows/s (target: 5000 for a million)`);
  console.log(`one merge after another  ${single.toFixed(0)} rows/s; the import is ${ratio} times as fast`);
  console.log(`export  ${exported.perSecond.toFixed(0)} rows/s`);
  console.log('peak memory (target: under 400 MB each)');
  for (const [program, megabytes] of new Map([...exported.peaks, ...imported.peaks])) {
    console.log(`  ${program.padEnd(20)}${megabytes.toFixed(0).padStart(5)} MB`);
  }
}
