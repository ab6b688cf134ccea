import { InvalidArgumentError, Option, type Command } from 'commander';
import { clientCommand, commandGroup } from '../client-command.js';
import { count, isCount, names } from '../input/option-values.js';
import type { ArimportOptions } from './arimport.js';
import type { ExportOptions } from './export-entries.js';
import type { ImportFlags } from './import-flags.js';

const repeated = (text: string, earlier: readonly string[] = []) => [...earlier, text];

function delimiter(text: string): string {
  const character = text === 'tab' || text === '\\t' ? '\t' : text;
  if (!/^[^"\r\n]$/.test(character)) throw new InvalidArgumentError('It must be one character, or "tab".');
  return character;
}

function widths(text: string): number[] {
  const given = text.split(',').map((width) => width.trim());
  if (given.every((width) => isCount(width) && Number(width) > 0)) return given.map(Number);
  throw new InvalidArgumentError('It must be numbers of characters, with commas between them.');
}

const choice = (flags: string, description: string, ...choices: string[]) =>
  new Option(flags, description).choices(choices);

const modes = ['error', 'new-id', 'overwrite', 'update', 'always-new-id'];

const withImportOptions = (command: Command) =>
  command
    .option('--schema <name>', 'where the rows go')
    .addOption(choice('--mode <mode>', 'what to do if an entry id is taken; error unless given', ...modes))
    .option('--map <field=text>', 'fill a field from text, $Column$ and $KEYWORD$; can be repeated', repeated)
    .option('--only-mapped', 'do not match the other columns by their names')
    .option('--save-mapping <file>', 'save the mapping and these options for the next time')
    .option('--rejects <file>', 'where rejected rows go, if not beside the file')
    .option('--attachments <folder>', 'where attachments are, if not in the folder named as the file')
    .option('--from-line <number>', 'pass over the rows before this line', count)
    .option('--skip-required', 'accept rows that lack required values')
    .option('--skip-patterns', 'accept values that do not fit their patterns')
    .option('--skip-filters', 'run no filters on merge')
    .optionsGroup('For what the file does not show:')
    .addOption(choice('--format <format>', "the file's format", 'csv', 'tsv', 'fixed', 'arx', 'xlsx', 'json'))
    .option('--encoding <name>', 'such as windows-1251')
    .option('--delimiter <character>', 'what stands between cells', delimiter)
    .option('--header-line <number>', 'the line with the names of the columns; 0 for none', count)
    .option('--widths <numbers>', 'the columns of fixed-width text, such as 15,30,8', widths)
    .option('--sheet <name>', "a workbook's sheet, or a section of an .arx file")
    .addOption(choice('--date-order <order>', 'how to read 03/04/2026', 'dmy', 'mdy', 'ymd'))
    .addOption(choice('--decimal <mark>', 'how to read 1,234', 'point', 'comma'))
    .option('--zone <name>', "the zone of times without an offset, if not this machine's");

export function addDataCommands(program: Command): void {
  const data = commandGroup(program, 'data').description('import and export entries');

  withImportOptions(
    clientCommand(data, 'import')
      .description('merge the rows of a CSV, TSV, fixed-width, .arx, xlsx or JSON Lines file')
      .argument('[file]', '- for standard input; a mapping can name it')
      .option('--mapping <file>', 'a saved mapping, which other options override'),
  ).action(async (path: string | undefined, flags: ImportFlags) =>
    (await import('./import-entries.js')).runImport(path, flags),
  );

  clientCommand(data, 'export')
    .description('write entries to a file that imports again to the same values')
    .requiredOption('--schema <name>', 'whose entries to write')
    .addOption(choice('--format <format>', "by --out's extension, or csv", 'csv', 'tsv', 'arx', 'xlsx', 'json'))
    .option('--out <file>', 'where to write, if not to standard output')
    .option('--where <qualification>', 'only the entries that match')
    .option('--fields <names>', 'only these fields, with commas between them', names)
    .option('--sort <names>', 'with commas between them; a minus before a name sorts from high to low', names)
    .option('--attachments <folder>', 'where attachments go, if not in a folder named as the file')
    .option('--bom', 'begin CSV or TSV with the byte-order mark that Excel needs to see UTF-8')
    .action(async (options: ExportOptions) => (await import('./export-entries.js')).runExport(options));

  withImportOptions(
    clientCommand(program, 'arimport')
      .description('import the data file that a saved mapping names')
      .argument('[file]', "a data file, in place of the mapping's")
      .option('-m <name>', 'the mapping: NAME.arm in $ARHOME/arcmds or along $ARPATH')
      .option('-d <directory>', 'where the mapping is')
      .option('-b', 'import; without it, only show what would be imported')
      .option('-x <server>', 'a server; of several, the first that has the schema', repeated),
  ).action(async (path: string | undefined, options: ArimportOptions) =>
    (await import('./arimport.js')).runArimport(path, options),
  );
}
