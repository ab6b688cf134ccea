import type { Outcome, SearchText, TextHits } from '@redress/model';
import type { CallOptions, ClientCalls } from './session.js';

export type TextSearchOptions = Partial<Omit<SearchText, 'text'>> & CallOptions;

export function searchText(calls: ClientCalls, text: string, options: TextSearchOptions): Promise<TextHits & Outcome> {
  const { schemas = [], prefix, pageSize, pageToken, count } = options;
  return calls.searchText({ text, schemas, prefix, pageSize, pageToken, count }, options);
}
