import { excerpt } from '@redress/model';

export const hasCode = (thrown: unknown, code: string): boolean =>
  thrown instanceof Error && 'code' in thrown && thrown.code === code;

/** For `.catch`: a file that is not there is no failure. */
export function unlessMissing(thrown: unknown): undefined {
  if (!hasCode(thrown, 'ENOENT')) throw thrown;
  return undefined;
}

/** Puts failures into words. Servers can repeat what they were sent, so the secrets are taken out. */
export class Problems {
  private readonly secrets = new Set<string>();

  hide(...secrets: (string | undefined)[]): void {
    for (const secret of secrets) if (secret) this.secrets.add(secret).add(encodeURIComponent(secret));
  }

  forget(secret: string): void {
    for (const form of [secret, encodeURIComponent(secret)]) this.secrets.delete(form);
  }

  describe(thrown: unknown): string {
    const longestFirst = [...this.secrets].sort((a, b) => b.length - a.length);
    return excerpt(
      longestFirst.reduce((text, secret) => text.replaceAll(secret, '***'), wordsOf(thrown)),
      600,
    );
  }
}

function wordsOf(thrown: unknown): string {
  if (thrown instanceof AggregateError) return thrown.errors.map(wordsOf).join('; ');
  if (!(thrown instanceof Error)) return String(thrown);
  if ('responseText' in thrown && typeof thrown.responseText === 'string') return thrown.responseText;
  return thrown.cause === undefined ? thrown.message : `${thrown.message}: ${wordsOf(thrown.cause)}`;
}
