import { compileText, type Environment, type Scope } from '@redress/language';
import { keywordNumbers, quote, refusal } from '@redress/model';
import { urlEscaped } from '../commands/url-escapes.js';
import { hasPlaceholder, soleOperand, splitAtPlaceholders } from '../commands/placeholders.js';

const schemes = ['http:', 'https:', 'mailto:'];
const serverKeyword = `$-${keywordNumbers.SERVER}$`;

/** Refuses a URL whose scheme or host a value could change, unless the value is the whole URL. */
export function assertUrlIsFixed(url: string): void {
  if (soleOperand(url)?.kind === 'field' || /^mailto:/i.test(url)) return;
  const host = /^https?:\/\/([^/?#\\\s]+)(?:[/?#]|$)/i.exec(url)?.[1];
  if (host !== undefined && !hasPlaceholder(host.replaceAll(serverKeyword, 'server'))) return;
  throw refusal(
    'badDefinition',
    `The URL ${quote(url)} must be one field, or start with mailto:, or with http:// or https:// and a fixed host.`,
  );
}

function escapedAfter(before: string, text: string): string {
  if (/[?#]/.test(before)) return encodeURIComponent(text);
  return /^mailto:/i.test(before) ? encodeURIComponent(text).replaceAll('%40', '@') : urlEscaped(text);
}

/** The URL with its values, each escaped for its place. */
export function filledUrl(url: string, scope: Scope, environment: Environment): string {
  assertUrlIsFixed(url);
  // Half of a surrogate pair cannot be escaped.
  const textOf = (placeholder: string) => compileText(placeholder)(environment, scope).replace(/\p{Cs}/gu, '\uFFFD');
  const filled = soleOperand(url)
    ? textOf(url).trim()
    : splitAtPlaceholders(url).reduce((done, part, at) => done + (at % 2 ? escapedAfter(done, textOf(part)) : part));

  const parsed = URL.canParse(filled) ? new URL(filled) : undefined;
  if (parsed && schemes.includes(parsed.protocol)) return parsed.href;
  throw refusal('badRequest', `${quote(filled)} is not an http, https or mailto URL, so it was not opened.`);
}
