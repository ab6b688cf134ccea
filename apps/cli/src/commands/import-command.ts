import type { ImportedObject, ImportOptions } from '@redress/model';
import type { Command } from 'commander';
import { clientCommand, loadLayout, withClient, type AccessOptions } from './client-command.js';
import { spaced } from './output/wording.js';

const results = ['created', 'changed', 'unchanged', 'unsupported', 'skipped'] as const;

function summaryOf(objects: readonly ImportedObject[]): string {
  const counts = results.flatMap((result) => {
    const { length } = objects.filter((object) => object.result === result);
    return length > 0 ? [`${length} ${spaced(result)}`] : [];
  });
  return counts.length > 0 ? `${counts.join(', ')}.` : 'There are no definitions to import.';
}

const rowsOf = ({ kind, name, result, remarks: [first = '', ...more] }: ImportedObject) => [
  [spaced(result), kind, name, first],
  ...more.map((remark) => ['', '', '', remark]),
];

const importFiles = (paths: string[], options: AccessOptions & ImportOptions) =>
  withClient(options, async (client) => {
    const { bytesOf, nameOf } = await import('./input/files.js');
    const { dryRun = false, overwrite, skipUnresolved } = options;
    const files = paths.map((path) => ({ name: nameOf(path), content: bytesOf(path) }));
    const { objects, messages } = await client.importDefinitions(files, { dryRun, overwrite, skipUnresolved });
    return {
      data: { dryRun, objects, messages },
      lines: async () => [
        ...(await loadLayout()).table(['Result', 'Kind', 'Name', 'Remarks'], objects.flatMap(rowsOf)),
        summaryOf(objects) + (dryRun ? ' This was a dry run, and nothing was changed.' : ''),
      ],
    };
  });

export function addImportCommand(program: Command): void {
  clientCommand(program, 'import')
    .description('load definition files, all or nothing')
    .argument('<file...>', '.def files, or - for standard input')
    .option('--dry-run', 'report what would happen, and change nothing')
    .option('--overwrite', 'replace definitions that exist and differ')
    .option('--skip-unresolved', 'leave out workflow that names a missing schema')
    .action(importFiles);
}
