import { createStore } from '../ui/store.js';

export interface Draft {
  readonly name: string;
  readonly text: string;
}

const key = 'macro-draft';
const blank: Draft = { name: '', text: '' };

/** What the page of a new macro starts from: a recording, a file, or nothing. It outlasts a reload. */
export const draft = createStore((JSON.parse(sessionStorage.getItem(key) ?? 'null') as Draft | null) ?? blank);

export function setDraft(next = blank): void {
  draft.set(next);
  sessionStorage.setItem(key, JSON.stringify(next));
}
