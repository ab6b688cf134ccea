import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { createInterface } from 'node:readline';
import { leaveWill, reservePort } from '@redress/store';
import which from 'which';

const host = '127.0.0.1';

export interface RunningRedis {
  readonly pid: number;
  /** Resolves when the server has ended, for whatever reason, with its exit code or signal in words. */
  readonly ended: Promise<string>;
  stop(): Promise<void>;
}

/** A `redis-server` of our own, on loopback, that keeps nothing on disk. */
export class PrivateRedis {
  readonly #password = randomBytes(24).toString('hex');

  private constructor(
    private readonly program: string,
    private readonly port: number,
  ) {}

  /** Undefined if there is none on PATH. */
  static async find(): Promise<PrivateRedis | undefined> {
    const program = await which('redis-server', { nothrow: true });
    return program ? new PrivateRedis(program, await reservePort(host)) : undefined;
  }

  /** The same for every `start`, so that services find a restarted server. */
  get url(): string {
    return `redis://:${this.#password}@${host}:${this.port}`;
  }

  /** Resolves once the server takes connections. It stops by itself if this process dies. */
  async start(): Promise<RunningRedis> {
    // Detached, so that Ctrl-C in a terminal does not stop it under the workers.
    const child = spawn(this.program, ['-'], { cwd: '/', env: {}, detached: true });
    const pid = await new Promise<number>((started, failed) => {
      child.on('error', failed).once('spawn', () => started(Number(child.pid)));
    });
    child.once('exit', leaveWill('kill', '-KILL', String(pid)));
    // On standard input, where `ps` cannot see the password.
    child.stdin.on('error', () => undefined).end(this.#configuration());

    const ended = new Promise<string>((done) => {
      child.once('close', (code, signal) => done(signal ?? `exit code ${String(code)}`));
    });
    let lastLine: string | undefined;
    const ready = new Promise<undefined>((done) => {
      for (const output of [child.stdout, child.stderr]) {
        createInterface(output).on('line', (line) => {
          lastLine = line.replaceAll(this.#password, '');
          if (/ready to accept connections/i.test(line)) done(undefined);
        });
      }
    });
    const ending = await Promise.race([ready, ended]);
    if (ending !== undefined) throw new Error(`${this.program} did not start: ${lastLine ?? ending}`);

    const stop = async () => {
      // It has nothing to save.
      child.kill('SIGKILL');
      await ended;
    };
    return { pid, ended, stop };
  }

  #configuration(): string {
    const lines = [
      `bind ${host}`,
      `port ${this.port}`,
      `requirepass ${this.#password}`,
      'save ""',
      // A name that no file has, so that it never loads somebody's dump.
      `dbfilename redress-${randomBytes(8).toString('hex')}.rdb`,
      'maxmemory-policy noeviction',
    ];
    return `${lines.join('\n')}\n`;
  }
}
