import { readdirSync, readFileSync } from 'node:fs';

// These read /proc, so they work on Linux only.

export interface SeenProcess {
  readonly pid: number;
  readonly parent: number;
  readonly command: string;
}

function processOf(pid: number | string): SeenProcess[] {
  try {
    const [state, parent] = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    const command = readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    return state === 'Z' ? [] : [{ pid: Number(pid), parent: Number(parent), command }];
  } catch {
    return [];
  }
}

export function descendants(ancestor: number): SeenProcess[] {
  const all = readdirSync('/proc').flatMap(processOf);
  const under = (pid: number): SeenProcess[] =>
    all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...under(child.pid)]);
  return under(ancestor);
}

export const survivors = (processes: readonly SeenProcess[]): SeenProcess[] =>
  processes.flatMap(({ pid }) => processOf(pid));
