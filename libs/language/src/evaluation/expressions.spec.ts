import { character, functionNames } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { diaryOf, environmentOf, refusalOf, scopeFor } from '../fixtures.js';
import { parseExpression } from '../syntax/parse.js';
import { operandsOf } from '../trees.js';
import { typeOf } from '../typing/check.js';
import { isoText } from '../values/format.js';
import { compileExpression } from './expressions.js';

const scope = scopeFor('assignment');
const entry = { Status: 'Fixed', Cost: '12.5', Due: '2025-03-08T17:05:09Z', Day: '2024-01-31', Log: diaryOf('Hello') };
const environment = environmentOf(entry, { locale: { zone: 'America/New_York' } });
const evaluate = (text) => compileExpression(parseExpression(text, scope), scope)(environment);

// Count, Ratio, Text, Opens and Create Date are null.
const cases = [
  [`7 / 2`, '3'],
  [`7 / 2.0`, '3.5'],
  [`2 / 3.`, `0.${'6'.repeat(38)}`],
  [`$Cost$ + 1`, '13.50'],
  [`-$Cost$ % 5`, '-2.50'],
  [`1e0 / 4`, '0.25'],
  [`2147483647 * 1000`, '2147483647000'],
  [`$Due$ + 1.5 * 60`, '2025-03-08T17:06:39Z'],
  [`$Day$ - $DATE$`, '-684'],
  [`$TIMESTAMP$ - $DATE$`, '28842'],
  [`1 + 2 + "a" + 1 + 2`, '3a12'],
  [`$Status$ + " on " + $DATE$ + " at " + $Due$`, 'Fixed on 12/15/2025 at 03/08/2025 12:05:09 PM'],
  [`$Log$`, '12/31/1969 7:00:00 PM ann\nHello'],
  [`$Count$ + 1`, '1'],
  [`($Ratio$ + 7) / 2`, '3.5'],
  [`$Count$ * $Count$`, '0'],
  [`"a" + $Count$ + $Text$ + $NULL$`, 'a'],
  [`$Text$ + $Text$`, null],
  [`$Create Date$ + 60`, null],
  [`DATE($Due$) + "|" + TIME($Due$)`, '03/08/2025|12:05:09 PM'],
  [`"" + YEAR($Due$) + MONTH($Due$) + DAY($Due$) + WEEKDAY($Due$)`, '2025387'],
  [`"" + HOUR($Due$) + MINUTE($Due$) + SECOND($Due$)`, '1259'],
  [`DAY($Day$) + YEAR("2000-01-01")`, '2031'],
  [`YEAR($Create Date$)`, null],
  [`DATEADD("mm", 1, $Day$)`, '2024-02-29'],
  [`DATEADD("Week", -1, "1/8/2025")`, '2025-01-01'],
  [`DATEADD("day", 1, $Due$)`, '2025-03-09T16:05:09Z'],
  [`DATEADD("hour", 24, $Due$)`, '2025-03-09T17:05:09Z'],
  [`DATEDIFF("dd", $Day$, $Due$)`, '402'],
  [`DATEDIFF("day", "2025-03-08 23:59", "2025-03-09 00:01")`, '1'],
  [`DATEDIFF("wk", $Due$, $Day$)`, '-57'],
  [`DATEDIFF("month", $Day$, $Due$)`, '13'],
  [`DATEDIFF("minute", $Due$, $Due$ + 179)`, '2'],
  [`DATENAME("month", $Day$) + DATENAME("wd", $Day$)`, 'JanuaryWednesday'],
  [`"" + DATENUM("yd", $Due$) + DATENUM("week", $Due$) + DATENUM("weekday", $Due$)`, '67107'],
  [`"" + TRUNC(-2.9) + ROUND(2.5) + ROUND(-2.5) + ROUND("0.4") + ROUND($Ratio$)`, '-23-200'],
  [`CONVERT("12.9", 2) + CONVERT($Status$, 2)`, '14'],
  [`CONVERT($Due$, 14, 0)`, '12:05:09'],
  [`MAX(2, 10.5, "11", $Count$)`, '11'],
  [`MAX($Ratio$, 7) / 2`, '3.5'],
  [`MIN("b", "a", "c")`, 'a'],
  [`MIN($Due$, $Day$)`, '2024-01-31T05:00:00Z'],
  [`UPPER("straße") + LOWER("ÉA")`, 'STRASSEéa'],
  [`UPPER($Text$)`, null],
  [`LTRIM(" \ta ") + "|" + RTRIM(" a\t ")`, 'a | a'],
  [`"" + LENGTH("é😀") + LENGTHC("é😀") + LENGTH($Text$) + LENGTH($Status$)`, '6205'],
  [`SUBSTR("abcdefg", 2, 4) + SUBSTR("abc", 1) + SUBSTR("abc", -5, 0) + SUBSTR("abc", 0, -1)`, 'cdebca'],
  [`SUBSTR("é😀b", 1, 5) + SUBSTRC("é😀b", 2, 9)`, '😀b'],
  [`LEFT("é😀", 5) + LEFTC("😀é", 1) + LEFT("a", -1)`, 'é😀'],
  [`RIGHT("😀é", 5) + RIGHTC("é😀", 1) + RIGHT("a", 9) + RIGHT("b", 0)`, 'é😀a'],
  [`LPAD(7, 4, "ab") + RPAD("é", 3, "-") + LPAD("long", 2, "0") + LPAD("a", 3, "")`, 'aba7é-longa'],
  [`LPADC("é", 3, "😀") + RPADC($Text$, 2, ".")`, '😀😀é..'],
  [`REPLACE("a.b.c", ".", "$&") + REPLACE("x", "", "y")`, 'a$&b$&cx'],
  [`"" + STRSTR("é😀b", "b") + STRSTRC("é😀b", "b") + STRSTR("a", "b")`, '62-1'],
];

describe('compileExpression', () => {
  it.each(cases)('works out %s', (text, expected) => {
    const value = evaluate(text);
    expect(value && isoText(value)).toBe(expected);
    if (value) expect(value.type).toBe(typeOf(parseExpression(text, scope), scope));
  });

  it('has a case for every function that needs no calendar', () => {
    const used = cases.flatMap(([text]) => [...operandsOf(parseExpression(text, scope))].map((node) => node.name));
    expect(used).toEqual(expect.arrayContaining(functionNames.filter((name) => !name.startsWith('BUSINESS_'))));
  });

  it.each([
    [`1 / 0`, 350],
    [`1.5 % $Count$`, 350],
    [`1e0 / 0`, 350],
    [`1e308 * 10`, 306],
    [`2147483647 * 2147483647`, 306],
    [`${'9'.repeat(38)} + 1`, 306],
    [`TRUNC(1e300)`, 306],
    [`CONVERT("1e999", 3)`, 306],
    [`YEAR($Due$ + 2147483647 * 1000)`, 306],
    [`DATEADD("year", 9000, $Day$)`, 306],
    [`DATEADD("year", 1e300, $Day$)`, 306],
    [`DATENUM("eon" + "", $Day$)`, 310],
    [`CONVERT("a", 2)`, 310],
    [`LEFT("a", $Log$)`, 310],
    [`$Text$ - 1`, 312],
    [`LPAD("a", 2000000000, "b")`, 9003],
    [`REPLACE(LPAD("", 100000, "a"), "a", LPAD("", 100000, "b"))`, 9003],
    [`LPAD("", 9000000, "a") + LPAD("", 9000000, "a")`, 9003],
  ])('refuses %s with %i', (text, number) => {
    const run = compileExpression(parseExpression(text, scope), scope);
    expect(refusalOf(() => run(environment)).number).toBe(number);
  });

  it('works out a chain of 200,000 operands', () => {
    expect(evaluate(Array(200_000).fill('1').join('+'))).toEqual({ type: 'integer', value: 200_000 });
  });

  it('gives a selection its label, for a target that holds text', () => {
    expect(evaluate('$Status$')).toEqual({ type: 'selection', value: 2, label: 'Fixed' });
  });
});

describe('look-ups', () => {
  const tree = parseExpression(`$Text$ + UPPER(LOOKUP("People", 'Email', 'Login' = $USER$))`, scope);

  it('are asked for by the nodes that operandsOf yields', () => {
    const nodes = [...operandsOf(tree)];
    expect(nodes.map(({ kind }) => kind)).toEqual(['arithmetic', 'field', 'function', 'lookup']);
    const found = new Map([[nodes[3], character('a@b')]]);
    const withLookups = environmentOf({ Text: 'To ' }, { lookup: (node) => found.get(node) });
    expect(compileExpression(tree, scope)(withLookups)).toEqual(character('To A@B'));
  });
});
