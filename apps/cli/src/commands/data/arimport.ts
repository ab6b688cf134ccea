import { readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { Client } from '@redress/client';
import type { DataFile } from '@redress/formats';
import { messageNumbers, quote, Refusal, refusal, type Schema } from '@redress/model';
import { signedIn } from '../access/sign-in.js';
import { loadLayout, reporting, show, type Result } from '../client-command.js';
import { counted } from '../output/wording.js';
import { chosenServers } from '../remedy/chosen-servers.js';
import { noEffect } from '../remedy/no-effect.js';
import { withDataFile } from './disk-files.js';
import { importFile, lookAt } from './import-entries.js';
import { mappingFor, saveMapping, type FullMapping, type ImportFlags } from './import-flags.js';
import { fetchSchema } from './remote-schema.js';

export interface ArimportOptions extends ImportFlags {
  readonly m?: string;
  readonly d?: string;
  readonly b?: boolean;
  readonly x?: readonly string[];
}

async function findMapping(name: string, directory: string | undefined): Promise<string> {
  const { ARHOME, ARPATH = '' } = process.env;
  const usual = [join(ARHOME || join(homedir(), 'arHome'), 'arcmds'), ...ARPATH.split(delimiter).filter(Boolean)];
  const folders = directory === undefined ? usual : [directory];
  for (const folder of folders) {
    const files = await readdir(folder).catch((): string[] => []);
    const found = [`${name}.arm`, `${name}.yaml`, name].find((file) => files.includes(file));
    if (found) return join(folder, found);
  }
  throw refusal('badMapping', `There is no mapping ${quote(`${name}.arm`)} in ${folders.map(quote).join(' or ')}.`);
}

/** In place of the window that the tool opened without `-b`. */
async function preview(client: Client, schema: Schema, file: DataFile, mapping: FullMapping, flags: ImportFlags) {
  const data = await lookAt(client, schema, file, mapping);
  if (flags.saveMapping !== undefined) await saveMapping(flags.saveMapping, mapping, data);
  const result: Result = {
    data: { imported: false, rows: data.rowCount, fields: data.templates, messages: data.warnings },
    lines: async () => [
      ...(await loadLayout()).table(['Field', 'Value'], Object.entries(data.templates)),
      `${quote(file.name)} has ${counted(data.rowCount, 'row')} for schema ${quote(schema.name)}. Add -b to import.`,
    ],
  };
  return result;
}

const elsewhere: number[] = [messageNumbers.noSuchSchema, messageNumbers.cannotConnect];

export const runArimport = (path: string | undefined, { m, d, b, x, ...flags }: ArimportOptions): Promise<void> =>
  reporting(flags, async (output) => {
    if (m === undefined && path === undefined) throw refusal('badRequest', 'Name a saved mapping with -m.');
    const mapping = await mappingFor(path, m === undefined ? flags : { ...flags, mapping: await findMapping(m, d) });
    const notes = [
      ...(process.env.ARRPC ? [noEffect('ARRPC', 'a server has one port for all calls')] : []),
      ...(process.env.ARHELP ? [noEffect('ARHELP', 'the help is in --help')] : []),
    ];

    const { servers, messages } = await chosenServers('AR', x, flags);
    for (const [at, server] of servers.entries()) {
      const visit = { hasSchema: false };
      try {
        await signedIn({ ...flags, server }, async (client, greeting) => {
          const schema = await fetchSchema(client, mapping.schema);
          visit.hasSchema = true;
          const { data, lines } = await withDataFile(mapping.file, (file) =>
            b
              ? importFile(client, output, { schema, file }, mapping, flags)
              : preview(client, schema, file, mapping, flags),
          );
          await show(output, {
            data: { ...data, server, messages: [...greeting, ...data.messages, ...messages, ...notes] },
            lines,
          });
        });
        return;
      } catch (thrown) {
        const mayBeElsewhere = !visit.hasSchema && thrown instanceof Refusal && elsewhere.includes(thrown.number);
        if (!mayBeElsewhere || at === servers.length - 1) throw thrown;
      }
    }
  });
