import { Option, type Command } from 'commander';
import { clientCommand, reporting } from '../../client-command.js';
import { count } from '../../input/option-values.js';
import { withOneDash } from '../one-dash-flags.js';
import type { CacheOptions } from './arcache.js';
import type { ReloadOptions } from './arreload.js';

const arcache = (options: CacheOptions) =>
  reporting(options, async (output) => (await import('./arcache.js')).arcache(options, output));

const arreload = (options: ReloadOptions) =>
  reporting(options, async (output) => (await import('./arreload.js')).arreload(options, output));

const toServers = (command: Command) =>
  command.option('-s <server>', 'only this server, not all of the ar file').option('-d', 'report each step');

const code = (flags: string, description: string) => new Option(flags, description).choices(['0', '1', '2']);
const operation = (flags: string, what: string) =>
  new Option(flags, `a adds or updates a ${what}, and d deletes one`).choices(['a', 'd']);

export function addCacheCommands(program: Command): void {
  const cache = clientCommand(program, 'arcache')
    .description('add, update or delete a user or a group on all servers')
    .addOption(operation('-U <operation>', 'user').conflicts('G'))
    .addOption(operation('-G <operation>', 'group'))
    .requiredOption('-e <entryId>', 'its entry id on the server that it comes from')
    .option('-n <name>', "the login or the group's name; needed to add")
    .option('-g <groupList>', 'the ids of the groups of a user, such as "2;43;"')
    .option('-m <address>', 'their mail address')
    .option('-p <password>', 'their password; without it, they keep the one they have')
    .addOption(code('-x <mechanism>', 'how they are notified: not, by notifier, by mail').default('1'))
    .addOption(code('--lw <licence>', 'also -lw; their write licence: read, fixed, floating').default('0'))
    .addOption(code('--lf <licence>', 'also -lf; their full-text licence: none, fixed, floating').default('0'))
    .addOption(code('--ld <licence>', 'also -ld; has no effect'))
    .option('-i <groupId>', 'the id of a group; needed to add', count)
    .addOption(code('-t <type>', 'its type: none, view, change'));
  withOneDash(toServers(cache).action(arcache), ['lw', 'lf', 'ld']);

  const reload = clientCommand(program, 'arreload')
    .description("copy this server's users or groups to all servers")
    .addOption(new Option('-u <schema>', 'the schema that holds the users').conflicts('g'))
    .option('-g <schema>', 'the schema that holds the groups')
    .option('-a <name>', 'an administrator of each server; the same as --user')
    .option('-p <password>', 'the same as --password')
    .option('-f', 'also delete the copies that came from other servers');
  toServers(reload).action(arreload);
}
