import type { ExportDefinitions } from '@redress/model';
import { Option, type Command } from 'commander';
import { clientCommand, withClient, type AccessOptions } from './client-command.js';
import { addItemOptions, schemaForms, wholeKinds } from './item-options.js';
import { safeLine } from './output/safe-text.js';

type Flags = AccessOptions & Pick<ExportDefinitions, 'format' | 'view'> & { out?: string };

const exportItems = (items: ExportDefinitions['items'], flags: Flags) =>
  withClient(flags, async (client, output) => {
    const { format, view, out } = flags;
    const { files, messages } = await client.exportDefinitions({ items, format, view });

    if (out === undefined || out === '-') {
      if (!output.json) for (const { content } of files) await output.content(content.toString());
      const texts = output.json ? files.map(({ name, content }) => ({ name, text: content.toString() })) : [];
      return { data: { files: texts, messages }, lines: () => [] };
    }
    const { saveAsFile, saveInFolder } = await import('./output/exported-files.js');
    const paths = await (format === 'yaml' && !/\.ya?ml$/i.test(out) ? saveInFolder : saveAsFile)(out, files);
    const summary = `Wrote ${paths.length === 1 ? paths.join() : `${paths.length} files to ${out}`}.`;
    return { data: { paths, messages }, lines: () => [safeLine(summary)] };
  });

export function addExportCommand(program: Command): void {
  const command = clientCommand(program, 'export')
    .description('write definitions: all but the built-in schemas, unless some are named')
    .argument('[name...]', 'definitions of any kind')
    .addOption(new Option('--format <format>', 'the kind of file').choices(['def', 'yaml']).default('def'))
    .option('--out <path>', 'a file, or for YAML a folder, in place of standard output')
    .option('--view <name>', "the view of a schema view, a mail template and an active link's button");
  const items = addItemOptions(command, [...wholeKinds, ...schemaForms]);
  command.action((names: string[], flags: Flags) =>
    exportItems([...names.map((name) => ({ name })), ...items()], flags),
  );
}
