import { isKeyword, isPassword, keywordByNumber, keywordNumbers, type Keyword, type Schema } from '@redress/model';
import { bounds, textTooLong } from './bounds.js';
import { keywordValue } from './keywords.js';
import type { Environment, Scope } from './scope.js';
import { formatValue } from './values/format.js';

type Fill = (environment: Environment, scope: Scope) => string;

const placeholder = /\$(\d{1,10}|-\d{1,3}|--1)\$/g;

const fillField =
  (id: number): Fill =>
  (environment, { current, schema }) => {
    const field = (current ?? schema).find(id);
    if (!field || isPassword(field)) return '';
    return formatValue(environment.field(id, 'current'), field, environment.locale);
  };

const fillKeyword =
  (keyword: Keyword): Fill =>
  (environment) =>
    formatValue(keywordValue(keyword, environment), undefined, environment.locale);

function partFor(code: string): Fill | string {
  if (code === '--1') return '';
  if (!code.startsWith('-')) return fillField(Number(code));
  const keyword = keywordByNumber(-Number(code));
  return keyword && keyword !== 'DEFAULT' ? fillKeyword(keyword) : `$${code}$`;
}

/** Fills in `$8$`, `$-1$` and `$--1$` in one pass, so that dollars in a value stay as they are. */
export function compileText(text: string): Fill {
  const parts = text.split(placeholder).map((part, index) => (index % 2 === 0 ? part : partFor(part)));
  return (environment, scope) => {
    let filled = '';
    for (const part of parts) {
      filled += typeof part === 'string' ? part : part(environment, scope);
      if (filled.length > bounds.textLength) throw textTooLong('Filling in fields');
    }
    return filled;
  };
}

function codeFor(name: string, schema: Schema): string | undefined {
  if (name === 'NULL') return '--1';
  if (isKeyword(name) && name !== 'DEFAULT') return `-${keywordNumbers[name]}`;
  if (/^(-\d+|--1)$/.test(name)) return name;
  return schema.find(name)?.id.toString() ?? (/^\d+$/.test(name) ? name : undefined);
}

/** Turns `$Name$` and `$USER$` into the numbers that survive a rename. Other dollars stay. */
export function resolveText(text: string, schema: Schema): string {
  let resolved = '';
  let copied = 0;
  for (let open = text.indexOf('$'); open >= 0;) {
    const close = text.indexOf('$', open + 1);
    const code = close < 0 ? undefined : codeFor(text.slice(open + 1, close), schema);
    if (code === undefined) {
      open = close;
      continue;
    }
    resolved += `${text.slice(copied, open)}$${code}$`;
    copied = close + 1;
    open = text.indexOf('$', copied);
  }
  return resolved + text.slice(copied);
}

function nameFor(code: string, schema: Schema): string | undefined {
  if (code === '--1') return 'NULL';
  return code.startsWith('-') ? keywordByNumber(-Number(code)) : schema.find(Number(code))?.name;
}

/** The reverse of `resolveText`. A number stays where its name would read back as something else. */
export function printText(text: string, schema: Schema): string {
  const named = text.replace(placeholder, (whole, code: string) => {
    const name = nameFor(code, schema);
    return name !== undefined && !name.includes('$') && codeFor(name, schema) === code ? `$${name}$` : whole;
  });
  return resolveText(named, schema) === text ? named : text;
}

export function fieldsInText(text: string): number[] {
  const codes = Array.from(text.matchAll(placeholder), ([, code = '']) => code);
  return [...new Set(codes.filter((code) => !code.startsWith('-')).map(Number))];
}
