import {
  characterCount,
  error,
  quote,
  Refusal,
  textFault,
  type Message,
  type MessageName,
  type Subject,
} from '@redress/model';

export interface Token {
  /** A `name` stands between single quotes, a `reference` between dollars, and `text` between double quotes. */
  readonly kind: 'name' | 'reference' | 'text' | 'number' | 'word' | 'symbol' | 'end';
  /** Without its quotes. A word is in capitals, and a symbol has its usual spelling. */
  readonly text: string;
  readonly start: number;
}

const enclosures: Partial<Record<string, Token['kind']>> = { "'": 'name', $: 'reference', '"': 'text' };

const synonyms: Partial<Record<string, string>> = { '&&': 'AND', '||': 'OR', '!': 'NOT', '<>': '!=', '==': '=' };

const blanks = /\s*/y;
const bare = /((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)|([\p{L}_][\p{L}\d_]*)|&&|\|\||<>|[!<>=]=|[-+*/%(),!<>=]/iuy;

const excerptLength = 30;

/** Tells an editor where the fault is: `at` is an index into the text. */
export class SyntaxRefusal extends Refusal {
  constructor(
    message: Message,
    readonly at: number,
  ) {
    super([message]);
  }
}

/** Reads a text a token at a time, and words the refusals that point into it. */
export class Tokens {
  #next: Token;
  #end = 0;

  constructor(
    private readonly source: string,
    /** What the text is, for messages. */
    private readonly what: string,
  ) {
    const fault = textFault(source);
    if (fault) throw this.refusal(source.search(/[\0\p{Surrogate}]/u), `The text ${fault}.`);
    this.#next = this.#read();
  }

  get next(): Token {
    return this.#next;
  }

  take(): Token {
    const taken = this.#next;
    this.#next = this.#read();
    return taken;
  }

  /** Whether the next token is this word or symbol. */
  sees(text: string): boolean {
    return this.#next.text === text && (this.#next.kind === 'word' || this.#next.kind === 'symbol');
  }

  accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.take();
    return true;
  }

  expected(what: string): Refusal {
    return this.refusal(this.#next.start, `Expected ${what}.`);
  }

  refusal(at: number, problem: string, name: MessageName = 'badSyntax', subject?: Subject): Refusal {
    const lines = this.source.slice(0, at).split(/\r\n?|\n/);
    const line = /[\r\n]/.test(this.source) ? `line ${lines.length}, ` : '';
    const column = characterCount(lines.at(-1) ?? '') + 1;
    const rest = Array.from(this.source.slice(at, at + 2 * excerptLength).split(/[\r\n]/, 1)[0] ?? '');
    const shown = rest.slice(0, excerptLength).join('') + (rest.length > excerptLength ? '…' : '');
    const near = at < this.source.length ? `near ${quote(shown)}` : 'where it ends';
    const text = `The ${this.what} has a fault at ${line}column ${column}, ${near}. ${problem}`;
    return new SyntaxRefusal(error(name, text, subject), at);
  }

  #read(): Token {
    blanks.lastIndex = this.#end;
    blanks.test(this.source);
    const start = blanks.lastIndex;
    if (start === this.source.length) return { kind: 'end', text: '', start };

    const mark = this.source.charAt(start);
    const kind = enclosures[mark];
    if (kind) return { kind, text: this.#readEnclosed(mark, start), start };

    bare.lastIndex = start;
    const [text, number, word] = bare.exec(this.source) ?? [];
    if (text === undefined) {
      const hint = /[‘’“”„]/.test(mark) ? ` Use straight quotes: 'Field' and "text".` : '';
      throw this.refusal(start, `This character has no meaning here.${hint}`);
    }
    this.#end = bare.lastIndex;
    if (number) return { kind: 'number', text, start };
    return word
      ? { kind: 'word', text: word.toUpperCase(), start }
      : { kind: 'symbol', text: synonyms[text] ?? text, start };
  }

  /** A quote is doubled to stand for itself. */
  #readEnclosed(mark: string, start: number): string {
    let close = this.source.indexOf(mark, start + 1);
    while (mark !== '$' && close >= 0 && this.source[close + 1] === mark) close = this.source.indexOf(mark, close + 2);
    if (close < 0) throw this.refusal(start, `This ${mark} is never closed.`);
    this.#end = close + 1;
    return this.source.slice(start + 1, close).replaceAll(mark + mark, () => mark);
  }
}
