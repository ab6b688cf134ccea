import { quote, refusal, type Message, type Outcome } from '@redress/model';
import type { AccessOptions } from '../../client-command.js';
import { assignmentsIn } from '../../input/assignments.js';
import { chosenServers } from '../chosen-servers.js';
import { noEffect } from '../no-effect.js';

interface ToolOptions extends AccessOptions {
  readonly connect?: readonly string[];
}

export interface UserToolOptions extends ToolOptions {
  readonly execute?: string;
  readonly initial?: string;
  readonly parameter?: readonly string[];
  readonly directory?: string;
  readonly submit?: boolean;
  readonly schema?: string;
  readonly query?: boolean;
  readonly iconic?: boolean;
  readonly independent?: boolean;
}

export type AdminToolOptions = ToolOptions &
  Partial<Record<'activeLinks' | 'extensions' | 'filters' | 'menus' | 'schemas' | 'escalations', boolean>>;

/** Those of `-x`, else that of `--server`, else those of the ar file, else that of any other command. */
export const serversOf = async (options: ToolOptions): Promise<{ servers: string[] } & Outcome> =>
  options.server && !options.connect
    ? { servers: [options.server], messages: [] }
    : chosenServers('AR', options.connect, options);

/** For work that goes on in this process, which is on one server. */
export async function firstServerOf(options: ToolOptions): Promise<{ server: string | undefined } & Outcome> {
  const { servers, messages } = await serversOf(options);
  const unused = servers
    .slice(1)
    .map((it) => noEffect(`The server ${it}`, `this command works on ${servers[0] ?? ''} alone`));
  return { server: servers[0], messages: [...messages, ...unused] };
}

/** `rest` is what commander could not place: the `= 10` of each `-p parm = 10`. */
export function parameterValues({ parameter = [] }: UserToolOptions, rest: readonly string[]): Map<string, string> {
  const left = [...rest];
  const joined = parameter.map((it) => (!it.includes('=') && left[0] === '=' ? it + left.splice(0, 2).join('') : it));
  const [stray] = left;
  if (stray !== undefined)
    throw refusal('badRequest', `The argument ${quote(stray)} belongs to no option. Blanks in a value need quotes.`);
  return assignmentsIn(joined);
}

const pastVariables = {
  ARHELP: 'the help is built in',
  ARRPC: 'all calls go to one gRPC port',
  LPDEST: 'reports go to standard output, which can be piped to a printer',
  NT_SPAWN_DELAY: 'no running tool is shared',
};

const given = (checks: readonly (readonly [isGiven: unknown, name: string, reason: string])[]): Message[] =>
  checks.flatMap(([isGiven, name, reason]) => (isGiven ? [noEffect(name, reason)] : []));

/** A warning for each flag and variable that is given, and has no meaning here. */
export function ignoredByUserTool(options: UserToolOptions): Message[] {
  const hasMacro = options.execute !== undefined || options.initial !== undefined;
  return given([
    [options.query, '-q', 'it is there for old scripts'],
    [options.iconic, '-I', 'this command has no window of its own'],
    [options.independent, '-n', 'no running tool is shared'],
    [options.submit && !options.schema, '-s', 'there is no initial schema, which --schema or REDRESS_SCHEMA names'],
    [options.parameter && !hasMacro, '-p', 'no macro is named'],
    [options.directory && !hasMacro, '-d', 'no macro is named'],
    ...Object.entries(pastVariables).map(([name, reason]) => [process.env[name], name, reason] as const),
  ]);
}

export const ignoredInBrowser = (names: readonly ('ARDATE' | 'ARHOME' | 'ARPATH')[]): Message[] =>
  given(
    names.map((name) => [
      process.env[name],
      name,
      name === 'ARDATE'
        ? 'the web app has its own preferences for dates'
        : 'the web app keeps everything on the server',
    ]),
  );
