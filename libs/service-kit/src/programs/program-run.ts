import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import type { Readable } from 'node:stream';

export const outputBytes = 1024 * 1024;

const inheritedVariables = ['PATH', 'LANG', 'LC_ALL', 'TZ', 'TMPDIR'];

export type Ending =
  | { readonly kind: 'exited'; readonly status: number | string; readonly stdout: string; readonly stderr: string }
  | { readonly kind: 'notStarted'; readonly code: string }
  | { readonly kind: 'timedOut' | 'tooMuchOutput' | 'stopped' };

/** Has a command run if this process dies before the returned function is called. `@redress/store` has one. */
export type LeaveWill = (...command: string[]) => () => void;

export interface RunOptions {
  readonly seconds: number;
  /** Output past the cap is dropped, and the program goes on. */
  readonly ignoreOutput: boolean;
  readonly stop: AbortSignal;
  readonly leaveWill: LeaveWill;
}

/** Bytes that are not UTF-8, and NUL, become U+FFFD, so that the text can be stored. */
function collect(stream: Readable, onOverflow?: () => void): () => string {
  const chunks: Buffer[] = [];
  let size = 0;
  stream.on('data', (chunk: Buffer) => {
    if (size < outputBytes) chunks.push(chunk);
    size += chunk.length;
    if (size > outputBytes) onOverflow?.();
  });
  return () => new TextDecoder().decode(Buffer.concat(chunks)).replaceAll('\0', '\uFFFD');
}

const notStarted = (thrown: unknown): Ending => ({
  kind: 'notStarted',
  code: thrown instanceof Error && 'code' in thrown ? String(thrown.code) : 'unknown',
});

/** Runs a program until it has ended and its output is closed. If it is cut short, so are the processes that it began. */
export function runProgram(file: string, commandLine: readonly string[], options: RunOptions): Promise<Ending> {
  return new Promise<Ending>((resolve) => {
    const child = spawn(file, commandLine.slice(1), {
      argv0: commandLine[0],
      cwd: tmpdir(),
      env: Object.fromEntries(inheritedVariables.map((name) => [name, process.env[name]])),
      stdio: ['ignore', 'pipe', 'pipe'],
      // This gives it a process group of its own.
      detached: true,
    });
    const { pid } = child.on('error', (thrown) => resolve(notStarted(thrown)));
    if (pid === undefined) return;
    // If this process is killed, nothing else would end the group.
    const revokeWill = options.leaveWill('kill', '-s', 'KILL', '--', `-${pid}`);

    const end = (ending: Ending) => {
      revokeWill();
      clearTimeout(timer);
      options.stop.removeEventListener('abort', onStop);
      resolve(ending);
    };
    const cutShort = (kind: 'timedOut' | 'tooMuchOutput' | 'stopped') => {
      try {
        process.kill(-pid, 'SIGKILL');
      } catch {
        child.kill('SIGKILL');
      }
      child.stdout.destroy();
      child.stderr.destroy();
      end({ kind });
    };
    const onStop = () => cutShort('stopped');
    const timer = setTimeout(() => cutShort('timedOut'), options.seconds * 1000);
    options.stop.addEventListener('abort', onStop);

    const stdout = collect(child.stdout, options.ignoreOutput ? undefined : () => cutShort('tooMuchOutput'));
    const stderr = collect(child.stderr);
    child.on('close', (code, signal) =>
      end({ kind: 'exited', status: code ?? String(signal), stdout: stdout(), stderr: stderr() }),
    );
  }).catch(notStarted);
}
