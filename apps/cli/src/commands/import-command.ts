import { importResults, keptName, type ImportedObject, type ImportOptions, type Item } from '@redress/model';
import type { Command } from 'commander';
import { clientCommand, loadLayout, withClient, withInput, type AccessOptions } from './client-command.js';
import { addItemOptions, collect, wholeKinds } from './item-options.js';
import { differenceLines } from './output/differences.js';

function summaryOf(objects: readonly ImportedObject[]): string {
  const counts = importResults.flatMap((result) => {
    const { length } = objects.filter((object) => object.result === result);
    return length > 0 ? [`${length} ${result}`] : [];
  });
  return counts.length > 0 ? `${counts.join(', ')}.` : 'There are no definitions to import.';
}

const rowsOf = ({ kind, name, result, remarks: [first = '', ...more] }: ImportedObject) => [
  [result, kind, name, first],
  ...more.map((remark) => ['', '', '', remark]),
];

type Flags = AccessOptions & Pick<ImportOptions, 'dryRun' | 'overwrite' | 'skipUnresolved'> & { mapServer?: string[] };

const importFiles = (paths: string[], items: readonly Item[], flags: Flags) =>
  withInput(flags, async () => {
    const { bytesOf, nameOf } = await import('./input/files.js');
    const { definitionPaths } = await import('./input/definition-files.js');
    const files = (await definitionPaths(paths)).map((path) => ({ name: nameOf(path), content: bytesOf(path) }));
    const { dryRun = false, overwrite, skipUnresolved, mapServer: serverNames } = flags;

    return async (client) => {
      const { objects, messages } = await client.importDefinitions(files, {
        dryRun,
        overwrite,
        skipUnresolved,
        items,
        serverNames,
      });
      return {
        data: { dryRun, objects, messages },
        lines: async () => [
          ...differenceLines(objects),
          ...(await loadLayout()).table(['Result', 'Kind', 'Name', 'Remarks'], objects.flatMap(rowsOf)),
          summaryOf(objects) + (dryRun ? ' This was a dry run, and nothing was changed.' : ''),
        ],
      };
    };
  });

const deleteKept = (kind: string, name: string, flags: AccessOptions) =>
  withClient(flags, async (client) => ({
    data: { ...(await client.deleteKeptObject(keptName(kind, name))) },
    lines: () => ['The object is deleted.'],
  }));

export function addImportCommand(program: Command): void {
  const command = clientCommand(program, 'import')
    .description('load definition files, all or nothing')
    .argument('<file...>', '.def or YAML files, folders of them, or - for standard input')
    .option('--dry-run', 'report what would happen, and change nothing')
    .option('--overwrite', 'replace definitions that exist and differ')
    .option('--skip-unresolved', 'leave out what names a missing schema')
    .option('--map-server <name>', 'a server name in the files that means this install; can be repeated', collect);
  const items = addItemOptions(command, wholeKinds);
  command.action((paths: string[], flags: Flags) => importFiles(paths, items(), flags));

  clientCommand(program, 'delete-kept')
    .description('delete an object that an import reported as unsupported')
    .argument('<kind>', 'as in the report, such as container')
    .argument('<name>')
    .action(deleteKept);
}
