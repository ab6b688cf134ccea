import { quote, refusal } from '@redress/model';
import type { FastifyRequest } from 'fastify';

export type Parameters = ReadonlyMap<string, string>;

/** `URLSearchParams` would quietly change text that has a bad escape. The text is not quoted: it may be a password. */
function decode(text: string, what: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    const advice = 'Write a percent sign as %25.';
    throw refusal('badRequest', `${what} has a percent-escape that is incomplete or is not UTF-8. ${advice}`);
  }
}

/** Reads a query or a form. */
export function parseParameters(text: string): Parameters {
  const parameters = new Map<string, string>();
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    const [escapedName = ''] = pair.split('=', 1);
    const name = decode(escapedName, 'The name of a parameter');
    if (parameters.has(name)) throw refusal('badRequest', `The parameter ${quote(name)} is given twice.`);
    parameters.set(name, decode(pair.slice(escapedName.length + 1), `The parameter ${quote(name)}`));
  }
  return parameters;
}

export function rawQueryOf({ url }: FastifyRequest): string {
  const mark = url.indexOf('?');
  return mark < 0 ? '' : url.slice(mark + 1);
}

export const queryOf = (request: FastifyRequest): Parameters => parseParameters(rawQueryOf(request));
