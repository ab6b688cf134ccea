import { chartKinds, statistics } from '@redress/forms';
import { collecting, periods, quote, Refusal, refuseOnError, type Message } from '@redress/model';
import { macroFaults } from './faults.js';
import { newStep, type FieldText, type Macro, type MacroParameter, type MacroStep } from './macro.js';
import { isRemedyMacro, readRemedyMacro } from './remedy-macro.js';
import { cutAt, lineFault, misread, readName, readText } from './spelling.js';

type Block = MacroStep | (MacroParameter & { readonly kind: 'parameter' });

/** A block, the line that opens it, and those of its settings and values. */
interface Placed {
  block: Block;
  readonly line: number;
  readonly lines: Map<string, number>;
}

const listing = ['columns:', 'sort:'];
const takes: Record<Block['kind'], readonly string[]> = {
  parameter: ['prompt:', 'default:'],
  query: ['where:', 'match', ...listing],
  report: [...listing, 'group:', 'statistics:', 'chart:', 'detail:'],
  submit: ['set'],
  modify: ['entry:', 'set'],
  modifyAll: ['set'],
};
const mostFaults = 20;

function among<Word extends string>(words: readonly Word[], text: string): Word {
  const word = words.find((it) => it === text.trim());
  if (word === undefined) throw misread(`${quote(text.trim())} is none of: ${words.join(', ')}.`);
  return word;
}

const items = (rest: string) => (rest.trim() === '' ? [] : cutAt(rest, ',').map((item) => item.trim()));

function halves(text: string, mark: ':' | '='): [string, string | undefined] {
  const [first = '', ...rest] = cutAt(text, mark);
  return [first, rest.length > 0 ? rest.join(mark) : undefined];
}

function fieldText(rest: string): FieldText {
  const [field, text] = halves(rest, '=');
  if (text === undefined) throw misread('Expected a field, an equals sign and a value.');
  return { field: readName(field), text: readText(text) };
}

function grouping(item: string) {
  const [field, period] = halves(item, ':');
  return { field: readName(field), ...(period !== undefined && { period: among(periods, period) }) };
}

function measure(item: string) {
  const [name, field] = halves(item, ':');
  const statistic = among(statistics, name);
  if (field === undefined && statistic !== 'count') throw misread(`Name its field, as in ${statistic}:Hours.`);
  return { statistic, ...(field !== undefined && { field: readName(field) }) };
}

const settings: Partial<Record<string, (rest: string) => object>> = {
  'prompt:': (rest) => ({ prompt: readText(rest) }),
  'default:': (rest) => ({ default: readText(rest) }),
  'where:': (rest) => ({ qualification: readText(rest) }),
  'entry:': (rest) => ({ entryId: readText(rest) }),
  'columns:': (rest) => ({ columns: items(rest).map(readName) }),
  'sort:': (rest) => ({
    sort: items(rest).map((key) => ({ field: readName(key.replace(/^-/, '')), descending: key.startsWith('-') })),
  }),
  'group:': (rest) => ({ groupings: items(rest).map(grouping) }),
  'statistics:': (rest) => ({ measures: items(rest).map(measure) }),
  'chart:': (rest) => ({ chart: among(chartKinds, rest) }),
  'detail:': (rest) => ({ detail: among(['yes', 'no'], rest) === 'yes' }),
};

function opened(word: string, rest: string): Block | undefined {
  if (word === 'parameter') return { kind: word, name: readText(rest) };
  if (word === 'query' || word === 'submit' || word === 'modify') return newStep(word, readText(rest));
  if (word !== 'report' && word !== 'modify-all') return undefined;
  if (rest.trim() !== '') throw misread(`Nothing can follow ${quote(word)}, which works on the last query's matches.`);
  return newStep(word === 'report' ? word : 'modifyAll');
}

function extend(placed: Placed | undefined, word: string, rest: string, line: number): void {
  if (!placed || !takes[placed.block.kind].includes(word)) {
    const expected = [...(placed ? takes[placed.block.kind] : []), 'parameter', 'query', 'submit', 'modify'];
    throw misread(`${quote(word)} has no meaning here. Expected ${expected.join(', ')}, modify-all or report.`);
  }
  const { block, lines } = placed;
  const setting = settings[word];
  if (setting) {
    if (lines.has(word.slice(0, -1))) throw misread(`${quote(word)} is given twice.`);
    lines.set(word.slice(0, -1), line);
    placed.block = { ...block, ...setting(rest) };
    return;
  }
  const value = fieldText(rest);
  lines.set(`${word} ${value.field}`, line);
  if (block.kind === 'query') placed.block = { ...block, example: [...block.example, value] };
  else if ('values' in block) placed.block = { ...block, values: [...block.values, value] };
}

/** Reads our own text, or Remedy's. Each message of a refusal names a line. */
export function parseMacro(text: string): Macro {
  if (isRemedyMacro(text)) return readRemedyMacro(text);
  const remarks: string[] = [];
  const blocks: Placed[] = [];
  const problems: Message[] = [];

  for (const [at, whole] of text.split(/\r\n?|\n/).entries()) {
    const line = whole.trim();
    const [word = ''] = /^[^\s:]*:?/.exec(line) ?? [];
    if (line.startsWith('#')) remarks.push(line.replace(/^# ?/, ''));
    else if (line !== '' && problems.length < mostFaults) {
      const found: Message[] = [];
      collecting(found, () => {
        const block = opened(word, line.slice(word.length));
        if (block) blocks.push({ block, line: at + 1, lines: new Map() });
        else extend(blocks.at(-1), word, line.slice(word.length), at + 1);
      });
      problems.push(...found.flatMap((fault) => lineFault(at + 1, fault.text).messages));
    }
  }
  refuseOnError(problems);

  const parameters: MacroParameter[] = [];
  const steps: MacroStep[] = [];
  const places: Record<'parameters' | 'steps', Placed[]> = { parameters: [], steps: [] };
  for (const placed of blocks) {
    const { block } = placed;
    places[block.kind === 'parameter' ? 'parameters' : 'steps'].push(placed);
    if (block.kind === 'parameter') parameters.push({ name: block.name, prompt: block.prompt, default: block.default });
    else steps.push(block);
  }
  const macro = { description: remarks.join('\n'), parameters, steps };
  const faults = macroFaults(macro).slice(0, mostFaults);
  if (faults.length === 0) return macro;
  throw new Refusal(
    faults.flatMap(({ part, at, within = '', text }) => {
      const placed = places[part][at];
      return lineFault(placed?.lines.get(within) ?? placed?.line ?? 1, text).messages;
    }),
  );
}
