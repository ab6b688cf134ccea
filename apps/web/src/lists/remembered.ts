import { identity } from '../session/session.js';

const mostRecent = 20;

const keyOf = (...what: string[]) => JSON.stringify(['redress', identity().user.login, ...what]);

// A browser can refuse its storage, and these are only conveniences.
function read(key: string): unknown[] {
  try {
    const stored: unknown = JSON.parse(localStorage.getItem(key) ?? '[]');
    return Array.isArray(stored) ? stored : [];
  } catch {
    return [];
  }
}

function write(key: string, items: readonly unknown[]): void {
  try {
    localStorage.setItem(key, JSON.stringify(items));
  } catch {
    return;
  }
}

export const lastColumns = (schema: string): number[] =>
  read(keyOf('columns', schema)).filter((id) => typeof id === 'number');

export const rememberColumns = (schema: string, columns: readonly number[]): void =>
  write(keyOf('columns', schema), columns);

/** The latest first. */
export const recentSchemas = (): string[] => read(keyOf('schemas')).filter((name) => typeof name === 'string');

export const rememberSchema = (name: string): void =>
  write(keyOf('schemas'), [...new Set([name, ...recentSchemas()])].slice(0, mostRecent));

/** Those that `preferred` names come first, in its order. The rest keep theirs. */
export function preferring<Named extends { readonly name: string }>(
  schemas: readonly Named[],
  preferred: readonly string[],
): Named[] {
  const ranks = new Map([...new Set(preferred)].map((name, at) => [name, at]));
  const rankOf = ({ name }: Named) => ranks.get(name) ?? ranks.size;
  return schemas.toSorted((a, b) => rankOf(a) - rankOf(b));
}
