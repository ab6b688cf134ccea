import { Refusal } from '@redress/model';

/** A column and a field that could go together. `template` names the column in a mapping. */
export interface Pairing {
  readonly column: string;
  readonly field: string;
  readonly template: string;
}

/** What a file leaves open, and a mapping can settle. */
export type Question =
  | { readonly about: 'dateOrder' | 'decimal'; readonly line: number; readonly field: string; readonly text: string }
  /** `readAs` gives a doubtful piece of the line in an encoding. */
  | { readonly about: 'encoding'; readonly line: number; readonly readAs: (encoding: string) => string }
  | { readonly about: 'sheet'; readonly sheets: readonly string[] }
  | { readonly about: 'column'; readonly pairings: readonly Pairing[] };

/** A refusal that a tool can put to its user as a question. */
export class OpenQuestion extends Refusal {
  constructor(
    readonly question: Question,
    { messages }: Refusal,
  ) {
    super(messages);
  }
}
