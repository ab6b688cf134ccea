import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';

/** Tests and benchmarks run in the project's root. */
export function builtFile(name: string): string {
  const file = resolve(process.env.REDRESS_DIST ?? 'dist', name);
  if (!existsSync(file)) throw new Error(`${file} is missing. Run "npm run build" first.`);
  return file;
}

/** The developer's own Redress settings, and npm's, must not reach what is tested. Undefined unsets a variable. */
const environmentWith = (own: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(REDRESS_|npm_|ARDATE$)/.test(name))),
  ...own,
});

export interface CliOptions {
  readonly env?: NodeJS.ProcessEnv;
  readonly input?: string | Buffer;
  readonly cwd?: string;
}

export interface CliResult {
  /** Null if a signal ended it. */
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs the built `redress` to its end. */
export async function runCli(args: readonly string[], { env, input, cwd }: CliOptions = {}): Promise<CliResult> {
  const child = spawn(process.execPath, [builtFile('cli.js'), ...args], { cwd, env: environmentWith(env) });
  // A command need not read its input.
  child.stdin.on('error', () => undefined).end(input);
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code: child.exitCode, stdout, stderr };
}

export interface Program {
  readonly pid: number;
  /** All that it has printed so far, on both streams. */
  output(): string;
  /** Sends SIGTERM unless told otherwise, and resolves with the exit code once the program's children are gone too. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Resolves with what a built program reports when it is ready. It stops by itself if this process dies. */
export async function startProgram(
  name: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<Program & { report: unknown }> {
  const child = fork(builtFile(name), args, { env: environmentWith(env), execArgv: [], silent: true });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (chunk: string) => {
      output += chunk;
      if (process.env.REDRESS_TEST_LOGS) process.stderr.write(chunk);
    });
  }

  const closed = once(child, 'close');
  const heard = new Promise<{ ready?: unknown; failed?: string }>((hear) => child.once('message', hear));
  const { ready, failed = '' } = await Promise.race([heard, closed.then((): Awaited<typeof heard> => ({}))]);
  if (!ready) throw new Error(`${name} did not start. ${failed}\n${output}`);

  return {
    report: ready,
    pid: Number(child.pid),
    output: () => output,
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      await closed;
      return child.exitCode;
    },
  };
}
