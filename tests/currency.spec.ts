import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sql } from './support/database.js';
import { field, message, newFilter, newSchema, preset, push, setFields, text } from './support/definitions.js';
import { numberOf, numbers, refusalOf } from './support/outcomes.js';

let install, admin;

beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const [EUR, USD, JPY] = [
  { code: 'EUR', precision: 2 },
  { code: 'USD', precision: 2 },
  { code: 'JPY', precision: 0 },
];
const money = (name, type, rest) => field(name, 'currency', { type, ...rest });
const shown = (value) => value && `${value.amount} ${value.code}`;
const created = async (schema, values) => (await admin.entries.create(schema, values, { returning: 'all' })).values;
const converted = {
  type: 'currency',
  amount: '11.00',
  code: 'USD',
  conversionTime: 1_700_000_000,
  functional: [{ code: 'EUR', amount: '10.00' }],
};

describe('a currency field', () => {
  it('reads text and numbers, and keeps to its currencies, precision and range', async () => {
    const type = { kind: 'currency', min: '0', max: '1000', allowed: [EUR, JPY] };
    const schema = await newSchema(admin, [{ name: 'Price', type }, money('Any')]);
    expect((await admin.fields.get(schema, 'Price')).type).toEqual(type);

    const read = [];
    for (const Price of ['10.245 EUR', ' eur 3 ', '99.5JPY', 7, '0.1', '']) {
      read.push(shown((await created(schema, { Price })).Price));
    }
    expect(read).toEqual(['10.25 EUR', '3.00 EUR', '100 JPY', '7.00 EUR', '0.10 EUR', null]);

    const refused = async (values) => (await refusalOf(admin.entries.create(schema, values))).message;
    expect(await refused({ Price: '1 USD' })).toMatch(/"1.00 USD" for field "Price" .* allowed currencies: EUR, JPY/);
    expect(await refused({ Price: '-1 EUR' })).toMatch(/below the minimum of 0/);
    expect(await refused({ Price: '10 Euros' })).toMatch(/not a currency value, such as 10.24 EUR/);
    expect(await refused({ Any: 5 })).toMatch(/needs a currency/);
    expect(await refused({ Any: `${'9'.repeat(38)} EUR` })).toMatch(/at most 38 digits/);
    expect(await sql(install, `SELECT max("Price") FROM reporting."${schema}"`)).toEqual([{ max: '7.00 EUR' }]);
  });

  it('has a default, whose currency is that of a bare number', async () => {
    const schema = await newSchema(admin, [money('Price', { allowed: [EUR, USD] }, { default: preset('5 USD') })]);
    expect(shown((await admin.fields.get(schema, 'Price')).default.value)).toBe('5.00 USD');
    expect(shown((await created(schema, {})).Price)).toBe('5.00 USD');
    expect(shown((await created(schema, { Price: 2 })).Price)).toBe('2.00 USD');

    expect(await numberOf(admin.fields.set(schema, 'Price', { default: preset('5 JPY') }))).toBe(306);
    for (const type of [{ allowed: [EUR, EUR] }, { functional: [{ code: 'Euro', precision: 2 }] }, { precision: 99 }]) {
      expect(await numberOf(admin.fields.create(schema, money('Bad', type)))).toBe(9004);
    }
  });

  it('keeps functional amounts as given, and fills in only its own', async () => {
    const schema = await newSchema(admin, [money('Price', { functional: [EUR, JPY] })]);
    const stored = async (Price) =>
      (await admin.entries.get(schema, (await admin.entries.create(schema, { Price })).id)).values.Price;

    expect(await stored(converted)).toEqual(converted);
    expect((await stored('2 EUR')).functional).toEqual([{ code: 'EUR', amount: '2.00' }]);
    expect((await stored('2 USD')).functional).toEqual([]);
  });
});

describe('searching currency values', () => {
  const prices = ['9.00 EUR', '10.00 EUR', '100.00 EUR', '-5.00 USD', converted, null];
  let schema;

  beforeAll(async () => {
    schema = await newSchema(admin, [money('Price', { allowed: [EUR, USD] }), money('Paid')]);
    for (const Price of prices.toReversed()) await admin.entries.create(schema, { Price, Paid: '10 EUR' });
  });

  const found = async (where) =>
    (await admin.entries.list(schema, { where, sort: 'Price', fields: ['Price'] })).entries.map(({ values }) =>
      shown(values.Price),
    );

  it.each([
    [`'Price' >= "10 EUR"`, ['10.00 EUR', '100.00 EUR', '11.00 USD']],
    [`10 > 'Price'`, ['9.00 EUR']],
    [`'Price' < 0`, ['-5.00 USD']],
    [`'Price' = "11 usd"`, ['11.00 USD']],
    [`'Price' != $NULL$ AND 'Price' != "10 EUR"`, ['9.00 EUR', '100.00 EUR', '-5.00 USD']],
    [`'Price' != $NULL$ AND NOT 'Price' = 'Paid'`, ['9.00 EUR', '100.00 EUR', '-5.00 USD']],
    [`'Price' = $NULL$`, [null]],
    [`'Price' LIKE "% USD"`, ['-5.00 USD', '11.00 USD']],
    [`'Price' * 2 > "19 EUR"`, ['10.00 EUR', '100.00 EUR']],
    [`'Paid' - 'Price' = "0 EUR"`, ['10.00 EUR', '11.00 USD']],
    [`"20 EUR" - 'Price' > 'Paid' * 1e0`, ['9.00 EUR']],
    [`-'Price' / 2 > "2 USD"`, ['-5.00 USD']],
  ])('finds by %s what a filter does', async (qualification, expected) => {
    expect(await found(qualification)).toEqual(expected);

    const { name } = await newFilter(admin, schema, ['get'], [message('note', '$Price$')], { qualification });
    const { messages } = await admin.entries.list(schema, { sort: 'Price', fields: ['Price'], runFilters: true });
    await admin.filters.delete(name);
    expect(messages.map((it) => it.text || null).toReversed()).toEqual(expected);
  });

  it('refuses what has no meaning', async () => {
    expect((await refusalOf(found(`'Paid' > 5`))).message).toMatch(/needs a currency, as in "10.24 EUR"/);
    expect(await numberOf(found(`'Price' > "cheap"`))).toBe(313);
    expect(await numberOf(found(`'Price' = 'Create Date'`))).toBe(313);
    for (const sum of [`'Price' * 'Paid'`, `1 / 'Price'`, `'Create Date' + 'Price'`]) {
      expect(await numberOf(found(`${sum} > 0`))).toBe(312);
    }
  });

  it('sorts by currency and then by amount, from page to page', async () => {
    const sorted = [];
    let pageToken;
    do {
      const page = await admin.entries.list(schema, { sort: '-Price', fields: ['Price'], pageSize: 2, pageToken });
      sorted.push(...page.entries.map(({ values }) => shown(values.Price)));
      pageToken = page.nextPageToken;
    } while (pageToken);
    expect(sorted).toEqual([null, '11.00 USD', '-5.00 USD', '100.00 EUR', '10.00 EUR', '9.00 EUR']);
  });

  it('gives a statistic for each currency, and says so', async () => {
    const statistic = (kind, target, groupBy = [], qualification) =>
      admin.calls.getStatistics({ schema, statistic: kind, target, groupBy, qualification });
    const results = ({ rows }) => rows.map(({ result }) => shown(result));

    const sums = await statistic('sum', 'Price');
    expect([results(sums), numbers(sums)]).toEqual([
      ['119.00 EUR', '6.00 USD'],
      [57, 9123],
    ]);
    expect(results(await statistic('maximum', `'Price' * 2`, ['Status']))).toEqual(['200 EUR', '22 USD']);
    const average = await statistic('average', 'Paid');
    expect([results(average), numbers(average)]).toEqual([['10 EUR'], []]);
    expect(results(await statistic('sum', 'Price', [], `'Price' = $NULL$`))).toEqual([null]);
    expect(results(await statistic('sum', 'Price', [], `'Price' = "1 EUR"`))).toEqual([null]);
    expect((await statistic('count', 'Price')).rows[0].result.value).toBe(5);
  });
});

describe('workflow', () => {
  it('copies currency values whole, and calculates with them', async () => {
    const ledger = await newSchema(admin, [money('Price')]);
    const fields = ['Price', 'Fee', 'Copy', 'Total', 'Rounded'].map((name) => money(name));
    const schema = await newSchema(admin, [
      ...fields,
      field('Count', 'integer'),
      field('Bare', 'decimal'),
      text('Note'),
    ]);
    const assignments = {
      Copy: '$Price$',
      Total: '$Fee$ + $Price$ * $Count$ + 0.5',
      Rounded: 'ROUND($Price$ / 3)',
      Bare: '$Price$',
      Note: `"Costs " + $Price$`,
    };
    await newFilter(admin, schema, ['create'], [setFields(assignments), push(ledger, { Price: '-$Price$' })]);

    const values = await created(schema, { Price: converted, Count: 3 });
    expect(values).toMatchObject({ Copy: converted, Bare: '11.00', Note: 'Costs 11.00 USD' });
    expect([values.Total, values.Rounded].map(shown)).toEqual(['33.50 USD', '4.00 USD']);
    expect(shown((await admin.entries.get(ledger, '000000000000001')).values.Price)).toBe('-11.00 USD');
    expect(await created(schema, {})).toMatchObject({ Copy: null, Total: null, Rounded: null });
    expect(await numberOf(created(schema, { Price: '1 USD', Fee: '1 EUR' }))).toBe(9123);
    expect(await numberOf(newFilter(admin, schema, ['set'], [setFields({ Price: '$Create Date$' })]))).toBe(310);
  });

  it('sees a change of currency as a change', async () => {
    const schema = await newSchema(admin, [money('Price')]);
    await newFilter(admin, schema, ['set'], [message('note', 'Changed')], { qualification: `'Price' != 'DB.Price'` });
    const { id } = await admin.entries.create(schema, {});
    const noted = [];
    for (const Price of ['1 EUR', '1.0 EUR', '1 USD', null, null]) {
      noted.push((await admin.entries.set(schema, id, { Price })).messages.length);
    }
    expect(noted).toEqual([1, 0, 1, 1, 0]);
  });
});
