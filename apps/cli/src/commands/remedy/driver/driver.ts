import type { JsonValue } from '@bufbuild/protobuf';
import { Refusal } from '@redress/model';
import { failureOf, Output } from '../../output/output.js';
import { safeJson, safeLine } from '../../output/safe-text.js';
import { answersTo, callNamed } from './described-calls.js';
import type { DriverOptions } from './driver-command.js';
import { DriverLogin } from './driver-login.js';
import { helpOn, unknownName } from './help.js';
import { Input } from './input.js';

const exitCodes = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 };

class Driver {
  readonly #input = new Input(() => this.#stopCall());
  readonly #screen = new Output(false);
  readonly #login: DriverLogin;
  #call?: AbortController;

  constructor(private readonly options: DriverOptions) {
    this.#login = new DriverLogin(options);
  }

  async run(): Promise<void> {
    const input = this.#input;
    if (input.isTerminal) this.#screen.remark('"help" lists the calls, Tab completes, and "quit" ends.');
    while (!this.#screen.closed) {
      const line = (await input.line('driver> '))?.trim();
      if (line === undefined || ['quit', 'q', 'exit'].includes(line)) return;
      if (line === '' || line.startsWith('#')) continue;

      const { lineNumber } = input;
      try {
        await this.#obey(line);
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown;
        await this.#report(thrown, lineNumber);
        if (input.isTerminal) continue;
        process.exitCode = 1;
        if (!this.options.keepGoing) return;
      }
    }
  }

  async end(): Promise<void> {
    this.#stopCall();
    this.#input.close();
    await this.#login.end();
  }

  #obey(line: string): Promise<void> {
    const [, word = '', rest = ''] = /^([^\s{[]*)\s*(.*)$/s.exec(line) ?? [];
    if (['help', 'h', '?'].includes(word)) return this.#screen.lines(helpOn(rest));
    return ['login', 'log'].includes(word) ? this.#logIn(rest) : this.#makeCall(word, rest);
  }

  /** A name can hold blanks, so the server is told from it by its port. */
  async #logIn(rest: string): Promise<void> {
    const [, name, server] = /^(.*?)(?:\s(\S+:\d+))?$/s.exec(rest) ?? [];
    const user = name?.trim() || (await this.#input.answer('User: '));
    const { connection } = await this.#login.logIn(user, await this.#input.password(), server);
    if (this.#input.isTerminal) this.#screen.remark(`Logged in to ${connection.server} as ${user}.`);
  }

  async #makeCall(name: string, rest: string): Promise<void> {
    const input = this.#input;
    // First, so that the further lines of a mistaken call are not taken for commands.
    const given = rest === '' ? undefined : await input.json(rest);
    const call = callNamed(name);
    if (!call) throw unknownName(name);
    const client = await this.#login.client();
    const request = given ?? (input.isTerminal ? await input.parameters(call.rpc.input) : {});

    const { signal } = (this.#call = new AbortController());
    try {
      for await (const answer of answersTo(client, call, request, signal)) {
        await this.#show(answer);
        if (this.#screen.closed) return;
      }
    } catch (thrown) {
      if (!signal.aborted) throw thrown;
    } finally {
      this.#call = undefined;
    }
  }

  #stopCall(): boolean {
    this.#call?.abort();
    return this.#call !== undefined;
  }

  #show(answer: JsonValue): Promise<void> {
    const indented = this.#input.isTerminal && !this.options.json;
    return this.#screen.lines(
      indented ? JSON.stringify(answer, null, 2).split('\n').map(safeLine) : [safeJson(answer)],
    );
  }

  async #report(refusal: Refusal, line: number): Promise<void> {
    if (this.options.json) return this.#screen.lines([safeJson({ ...failureOf(refusal), line })]);
    const place = this.#input.isTerminal ? '' : `Line ${line}: `;
    for (const { type, number, text } of refusal.messages) this.#screen.remark(`${place}${type} ${number}: ${text}`);
  }
}

export async function runDriver(options: DriverOptions): Promise<void> {
  const driver = new Driver(options);
  for (const [signal, code] of Object.entries(exitCodes)) {
    process.once(signal, () => void driver.end().then(() => process.exit(code)));
  }
  try {
    await driver.run();
  } finally {
    await driver.end();
  }
}
