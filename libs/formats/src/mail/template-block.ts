import type { Message } from '@redress/model';

export interface TemplateField {
  readonly id: number;
  /** As typed, and never empty. It can be a keyword (`$USER$`), or a choice's label or number. */
  readonly value: string;
  readonly line: number;
}

/** One request of a mail. A header that is missing or left empty is undefined, so that its default applies. */
export interface TemplateBlock {
  /** Where it begins in the text, counted from 1. */
  readonly line: number;
  readonly schema: string | undefined;
  readonly server: string | undefined;
  readonly login: string | undefined;
  readonly password: string | undefined;
  readonly action: 'submit' | 'query';
  readonly format: 'short' | 'full';
  /** Of a query, which may instead give an entry id in field 1. */
  readonly qualification: string | undefined;
  /** Each id once. Those left empty are not here. */
  readonly fields: readonly TemplateField[];
  /** Its first line has a quote mark (">"): it was filled in within a reply, or is only the quote of an earlier mail. */
  readonly isQuoted: boolean;
  /** Each names its line, and none holds a password. A block with any must not be carried out. */
  readonly errors: readonly Message[];
}
