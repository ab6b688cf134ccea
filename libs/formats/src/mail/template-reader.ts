import { error, type Message } from '@redress/model';
import type { TemplateBlock } from './template-block.js';
import { closing, opening, templateLine, unquoted, type HeaderLabel, type TemplateLine } from './template-lines.js';

/** No mail program wraps lines that are shorter. */
const narrowestWrap = 64;
const mostErrors = 20;
const greatestFieldId = 2 ** 31 - 1;
const markerRemnant = /^(((do )?not )?delete )?(this )?line$/i;

interface Given {
  readonly line: number;
  value: string;
}

/** The requests in a mail's text. Ordinary mail has none. A single request needs no lines to begin and end it. */
export function readMailTemplates(text: string): TemplateBlock[] {
  const lines = text.split(/\r*\n|\r/);
  const begins = lines.flatMap((line, at) => (templateLine(unquoted(line).text).kind === 'begin' ? at : []));
  if (begins.length === 0) return unmarkedBlock(lines);

  return begins.map((at, index) => {
    const { depth } = unquoted(lines[at] ?? '');
    return new BlockReader(lines.slice(at, begins[index + 1]), at + 1, depth, true).read();
  });
}

/** Without markers, the text must start as a template, and name a field or a qualification. */
function unmarkedBlock(lines: readonly string[]): TemplateBlock[] {
  const first = lines.findIndex((line) => !['blank', 'comment'].includes(templateLine(line).kind));
  const start = lines[first] ?? '';
  if (unquoted(start).depth > 0 || !['header', 'field'].includes(templateLine(start).kind)) return [];

  const signature = lines.findIndex((line) => line.trimEnd() === '--');
  const block = new BlockReader(lines.slice(first, signature < 0 ? undefined : signature), first + 1, 0, false).read();
  return block.fields.length > 0 || (block.action === 'query' && block.qualification !== undefined) ? [block] : [];
}

/** Errors never repeat a line or a value, since a mistyped line can hold a password. */
class BlockReader {
  private readonly headers = new Map<HeaderLabel, Given>();
  private readonly fields = new Map<number, Given>();
  private readonly errors: Message[] = [];
  private at = 0;
  /** What a line without a label would continue. */
  private open: { readonly kind: 'comment' } | { readonly kind: 'header' | 'text'; readonly given: Given } | undefined;

  constructor(
    private readonly lines: readonly string[],
    private readonly firstLine: number,
    private readonly depth: number,
    private readonly isMarked: boolean,
  ) {}

  read(): TemplateBlock {
    for (; this.at < this.lines.length; this.at++) {
      const line = templateLine(this.textAt(this.at));
      if (line.kind === 'end') break;
      this.take(line);
    }
    if (this.isMarked && this.at >= this.lines.length) {
      this.fault(this.firstLine, 'The request that begins here has no line "#AR-Message-End".');
    }
    const header = (label: HeaderLabel) => this.headers.get(label)?.value || undefined;
    // Mail programs that edit HTML turn some spaces into no-break ones.
    const name = (label: HeaderLabel) => header(label)?.replaceAll('\u00a0', ' ');
    return {
      line: this.firstLine,
      schema: name('schema'),
      server: name('server'),
      login: name('login'),
      password: header('password'),
      action: this.choice('action', ['submit', 'query'], 'The action must be Submit or Query.'),
      format: this.choice('format', ['short', 'full'], 'The format must be Short or Full.'),
      qualification: header('qualification'),
      fields: [...this.fields].flatMap(([id, given]) => (given.value === '' ? [] : { id, ...given })),
      isQuoted: this.depth > 0,
      errors: this.errors,
    };
  }

  private take(line: TemplateLine): void {
    const text = this.textAt(this.at).trim();
    const mayContinue = this.open?.kind === 'text' && this.wasWrapped();
    switch (line.kind) {
      case 'header':
        if (mayContinue && line.label !== 'password' && this.headers.has(line.label)) this.continueWith(text);
        else if (line.label !== 'password' && line.label !== 'qualification' && /password\s*:/i.test(line.value)) {
          this.fault(this.number, 'Several lines have run into one. Send the template as plain text.');
        } else this.give(this.headers, line.label, line.value, `The ${line.label}`);
        break;
      case 'field':
        if (line.id < 1 || line.id > greatestFieldId) this.fault(this.number, 'No field can have this id.');
        this.give(this.fields, line.id, line.value, `Field ${line.id}`);
        break;
      case 'comment':
        if (mayContinue && /^#\S/.test(text)) this.continueWith(text);
        else this.open = { kind: 'comment' };
        break;
      case 'text':
        this.continueWith(text);
        break;
      default:
        this.open = undefined;
    }
  }

  private give<K>(into: Map<K, Given>, key: K, value: string, name: string): void {
    const given = { line: this.number, value };
    this.open = { kind: typeof key === 'number' || key === 'qualification' ? 'text' : 'header', given };
    if (key !== 'password' && value.startsWith(opening)) given.value = this.bracketed(value);

    const earlier = into.get(key);
    if (!earlier?.value) into.set(key, given);
    else if (given.value !== '') this.fault(given.line, `${name} is already given in line ${earlier.line}.`);
  }

  private continueWith(text: string): void {
    const { open } = this;
    const isWrapped = this.wasWrapped();
    if (open?.kind === 'text') {
      if (open.given.value !== '') open.given.value += (isWrapped ? ' ' : '\n') + text;
      else open.given.value = text.startsWith(opening) ? this.bracketed(text) : text;
    } else if (open?.kind === 'header' && isWrapped && !/^[\w-]+\s*:/.test(text)) {
      open.given.value = `${open.given.value} ${text}`.trim();
    } else if (!(open?.kind === 'comment' && isWrapped) && !(this.at === 1 && markerRemnant.test(text))) {
      this.fault(
        this.number,
        `This is neither a header, a field ("Label !ID!: value") nor a comment. Put a value of several lines between ${opening} and ${closing}.`,
      );
    }
  }

  /** Reads on to the line that ends with the closing bracket. */
  private bracketed(start: string): string {
    const opened = this.number;
    const parts = [start.slice(opening.length)];
    this.open = undefined;
    while (!parts.at(-1)?.trimEnd().endsWith(closing)) {
      if (this.at + 1 >= this.lines.length || templateLine(this.textAt(this.at + 1)).kind === 'end') {
        this.fault(opened, `No line ends with the ${closing} that closes this ${opening}.`);
        return '';
      }
      parts.push(this.textAt(++this.at));
    }
    const value = parts.join('\n').trimEnd().slice(0, -closing.length);
    return value.trim() === '' ? '' : value.replace(/^\n|\n$/g, '');
  }

  /** Whether the first word of this line would not have fitted on the line before. */
  private wasWrapped(): boolean {
    const [word = ''] = this.textAt(this.at).trim().split(/\s/, 1);
    return (this.lines[this.at - 1] ?? '').trimEnd().length + 1 + word.length > narrowestWrap;
  }

  private choice<T extends string>(label: HeaderLabel, choices: readonly [T, ...T[]], fault: string): T {
    const given = this.headers.get(label);
    const chosen = choices.find((choice) => choice === given?.value.toLowerCase());
    if (given?.value && !chosen) this.fault(given.line, fault);
    return chosen ?? choices[0];
  }

  private textAt(at: number): string {
    return unquoted(this.lines[at] ?? '', this.depth).text;
  }

  private get number(): number {
    return this.firstLine + this.at;
  }

  private fault(line: number, text: string): void {
    if (this.errors.length < mostErrors) this.errors.push(error('badMailTemplate', `Line ${line}: ${text}`));
  }
}
