import { quote, type Field, type Locale } from '@redress/model';
import type { Advice } from '../advice.js';
import { OpenQuestion } from '../questions.js';
import { fileFault, type Cell, type Table } from '../table.js';
import { inOrder, numericDate, type DateOrder } from './date-spellings.js';
import { plainNumber, splitCurrency, type DecimalMark } from './number-spellings.js';

/** How a file spells dates and numbers. What is unset, each value shows by itself. */
export interface Conventions {
  readonly dateOrder?: DateOrder;
  readonly decimal?: DecimalMark;
}

interface Sighting {
  readonly line: number;
  readonly text: string;
  readonly field: Field;
}

/** What a file's values say for either of two ways to read them. */
class Evidence<Way extends string> {
  /** The first value that only this way can read. */
  readonly #proofs = new Map<Way, Sighting>();
  /** The first value that the two read differently, by the way that it has where nothing else speaks, if any. */
  readonly #doubts = new Map<Way | undefined, Sighting>();

  constructor(
    private readonly about: keyof Conventions,
    private readonly ways: readonly [Way, Way],
  ) {}

  see(sighting: Sighting, read: (way: Way) => string | undefined, usual?: Way): void {
    const [one, other] = this.ways;
    const [first, second] = [read(one), read(other)];
    if (first === second) return;
    const isDoubt = first !== undefined && second !== undefined;
    const proved = first === undefined ? other : one;
    if (isDoubt && !this.#doubts.has(usual)) this.#doubts.set(usual, sighting);
    if (!isDoubt && !this.#proofs.has(proved)) this.#proofs.set(proved, sighting);
  }

  verdict(file: { name: string }, question: (text: string) => string, advice: Advice): Way | undefined {
    const proofs = [...this.#proofs];
    if (proofs.length === 1) return proofs[0]?.[0];
    const [[usual, firstDoubt] = [], ...otherDoubts] = this.#doubts;
    if (!firstDoubt) return undefined;
    if (usual && proofs.length === 0 && otherDoubts.length === 0) return usual;

    const { line, text, field } = this.#doubts.get(undefined) ?? firstDoubt;
    const both = proofs.map(([, proof]) => `${quote(proof.text)} on line ${proof.line}`).join(' and ');
    const reason = both ? `the file has both ${both}` : 'nothing else in the file tells';
    const problem = `The value ${quote(text)} for field ${quote(field.name)} ${question(text)}, and ${reason}.`;
    throw new OpenQuestion(
      { about: this.about, line, field: field.name, text },
      fileFault(file, line, `${problem} ${advice[this.about]}`, 'ambiguousData'),
    );
  }
}

/** Gathers from every row what the options leave open. */
export class Survey {
  readonly #dates = new Evidence<DateOrder>('dateOrder', ['dmy', 'mdy']);
  readonly #numbers = new Evidence<DecimalMark>('decimal', ['point', 'comma']);
  /** No spreadsheet that writes decimal commas puts commas between cells, and JSON and `.arx` have points. */
  readonly #pointIsUsual: boolean;

  constructor(
    { format, delimiter }: Table,
    private readonly given: Conventions,
    private readonly locale: Locale,
  ) {
    this.#pointIsUsual = delimiter === ',' || format === 'json' || format === 'arx';
  }

  see(line: number, field: Field, cell: Cell): void {
    if (typeof cell !== 'string') return;
    const { kind } = field.type;
    if (kind === 'time' || kind === 'date') this.#seeDate({ line, field, text: cell });
    else if (kind === 'currency') this.#seeNumber({ line, field, text: cell }, splitCurrency(cell).amount);
    else if (kind === 'integer' || kind === 'real' || kind === 'decimal')
      this.#seeNumber({ line, field, text: cell }, cell);
  }

  conventions(file: { name: string }, advice: Advice): Conventions {
    const { dateOrder, decimal } = this.given;
    const markIn = (text: string) =>
      `can have its ${text.includes(',') ? 'comma' : 'point'} before the decimals or between thousands`;
    return {
      dateOrder: dateOrder ?? this.#dates.verdict(file, () => 'can have its day or its month first', advice),
      decimal: decimal ?? this.#numbers.verdict(file, markIn, advice),
    };
  }

  #seeDate(sighting: Sighting): void {
    if (this.given.dateOrder ?? this.locale.dateFormat) return;
    const match = numericDate.exec(sighting.text.normalize('NFKC').trim());
    // Where dates have dots, the day comes first.
    if (match) this.#dates.see(sighting, (order) => inOrder(match, order), match[3] === '.' ? 'dmy' : undefined);
  }

  #seeNumber(sighting: Sighting, amount: string): void {
    if (this.given.decimal ?? !/[.,]/.test(amount)) return;
    const isUsual = this.#pointIsUsual && (!amount.includes(',') || sighting.field.type.kind === 'integer');
    this.#numbers.see(sighting, (mark) => plainNumber(amount, mark), isUsual ? 'point' : undefined);
  }
}
