import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sql } from './support/database.js';
import {
  change,
  field,
  groups,
  newFilter,
  newSchema,
  push,
  setFields,
  text,
  usableBy,
  view,
} from './support/definitions.js';
import { all, faultsOf, numberOf, refusalOf } from './support/outcomes.js';

let install, admin, ann, bob;

beforeAll(async () => {
  install = await startInstall({ env: { REDRESS_UPLOAD_KEEP_SECONDS: '30', REDRESS_UPLOAD_QUOTA_MB: '8' } });
  admin = install.admin;
  [ann, bob] = [await install.addUser('ann'), await install.addUser('bob')];
});
afterAll(() => install?.stop());

const everyone = { permissions: change(groups.public) };
const open = { permissions: usableBy(groups.public) };
const file = (name = 'File', rest = {}) => field(name, 'attachment', { ...everyone, ...rest });
const withFiles = (...fields) => newSchema(admin, [{ id: 1, permissions: view(groups.public) }, ...fields], open);
const upload = (client, name, content = name) => client.attachments.upload({ name, content: Buffer.from(content) });
const bytesIn = async (client, ...address) =>
  Buffer.concat(await all((await client.attachments.download(...address)).content));
const textIn = async (...args) => String(await bytesIn(...args));
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
const valuesOf = async (schema, id) => (await admin.entries.get(schema, id)).values;

async function* chunks(...list) {
  yield* list.map((chunk) => ({ content: new Uint8Array(), ...chunk }));
}

describe('an attachment', () => {
  it.each([0, 1, 512 * 1024, 3_000_001])('of %i bytes comes back as it went', async (size) => {
    const schema = await withFiles(file());
    const content = randomBytes(size);
    const { id } = await ann.entries.create(schema, { File: await upload(ann, 'Übersicht 1.bin', content) });

    expect((await valuesOf(schema, id)).File).toMatchObject({ name: 'Übersicht 1.bin', bytes: size });
    expect(await bob.attachments.download(schema, id, 'File')).toMatchObject({ name: 'Übersicht 1.bin', bytes: size });
    expect(digest(await bytesIn(bob, schema, id, 'File'))).toBe(digest(content));
  });

  it('is replaced, renamed and removed, which its history and a watch show', async () => {
    const schema = await withFiles(file());
    const watch = admin.entries.watch(schema);
    await watch.next();
    const { id } = await ann.entries.create(schema, { File: await upload(ann, 'a.txt') });
    expect((await watch.next()).value.events[0].entry.values.File).toMatchObject({ name: 'a.txt', bytes: 5 });
    await watch.return();

    await ann.entries.set(schema, id, { File: await upload(ann, 'bb.txt') });
    await bob.entries.set(schema, id, { File: { ...(await valuesOf(schema, id)).File, name: 'c.txt', bytes: 1 } });
    expect(await textIn(ann, schema, id, 'File')).toBe('bb.txt');
    await ann.entries.set(schema, id, { File: null });

    expect(await numberOf(ann.attachments.download(schema, id, 'File'))).toBe(9121);
    const { revisions } = await admin.calls.getEntryHistory({ schema, entryId: id, fields: ['File'] });
    expect(revisions.map(({ changes: [{ after }] }) => after && `${after.name} ${after.bytes}`)).toEqual([
      'a.txt 5',
      'bb.txt 6',
      'c.txt 6',
      null,
    ]);
  });

  it('is put into an entry by its uploader alone', async () => {
    const schema = await withFiles(file(), file('Other'));
    const own = await upload(ann, 'a.txt');
    const { id } = await ann.entries.create(schema, { File: own });

    for (const File of [own, { ...own, contentId: randomUUID() }, { ...own, contentId: "' OR true" }]) {
      expect(await faultsOf(bob.entries.create(schema, { File }))).toEqual({ File: 9120 });
    }
    expect(await numberOf(bob.entries.set(schema, id, { Other: own }))).toBe(9120);
    expect(await numberOf(admin.entries.merge(schema, { File: own }))).toBe(9120);
    expect(await numberOf(ann.entries.create(schema, { File: 'a.txt' }))).toBe(310);
  });

  it("must meet its field's size and option, whatever the caller says of it", async () => {
    const schema = await withFiles(file('File', { type: { maxBytes: 4 }, option: 'required' }));
    const refusal = await refusalOf(
      ann.entries.create(schema, { File: { ...(await upload(ann, 'a.txt')), bytes: 1 } }),
    );
    expect(refusal.message).toMatch(/"a\.txt" for field "File" .* larger than the limit of 4 bytes/);
    expect(await numberOf(ann.entries.create(schema, {}))).toBe(307);

    const { id } = await ann.entries.create(schema, { File: await upload(ann, 'a.txt', '1234') });
    expect(await numberOf(ann.entries.set(schema, id, { File: null }))).toBe(326);
  });

  it('has a name without a path or a control character', async () => {
    const schema = await withFiles(file());
    for (const name of ['', '..', 'folder/', 'a\r\nb', 'a\u202egnp.exe', 'x'.repeat(256)]) {
      expect(await numberOf(upload(ann, name))).toBe(9001);
    }
    const value = await upload(ann, 'C:\\Users\\ann/../report.pdf');
    expect(value.name).toBe('report.pdf');
    expect(await numberOf(ann.entries.create(schema, { File: { ...value, name: 'a\nb' } }))).toBe(310);
    for (const [name, kept] of Object.entries({ '../x.pdf': 'x.pdf', '': 'report.pdf' })) {
      const { values } = await ann.entries.create(schema, { File: { ...value, name } }, { returning: ['File'] });
      expect(values.File.name).toBe(kept);
    }
  });

  it('does not count if its upload was cut off, or is past the limit', async () => {
    const start = { name: 'cut.txt', content: Buffer.from('abc') };
    expect(await numberOf(ann.calls.uploadAttachment(chunks(start)))).toBe(9122);
    expect(await numberOf(ann.calls.uploadAttachment(chunks(start, { totalBytes: 4 })))).toBe(9122);
    expect(await numberOf(ann.calls.uploadAttachment(chunks({ ...start, totalBytes: 2 ** 28 + 1 })))).toBe(9003);

    async function* failing() {
      yield randomBytes(600_000);
      throw new Error('The disk is gone');
    }
    await expect(ann.attachments.upload({ name: 'cut.txt', content: failing() })).rejects.toThrow('The disk is gone');
    expect(await sql(install, `SELECT FROM redress.attachments WHERE name = 'cut.txt' AND bytes >= 0`)).toEqual([]);
  });

  it('is downloaded only by those whom a get would show it', async () => {
    const fields = [
      { id: 1, permissions: view(groups.submitter) },
      file('File', { permissions: change(groups.submitter) }),
      file('Secret', { permissions: [] }),
    ];
    const schema = await newSchema(admin, fields, open);
    const { id } = await ann.entries.create(schema, { File: await upload(ann, 'a.txt') });
    await admin.entries.set(schema, id, { Secret: await upload(admin, 's.txt') });

    expect(await textIn(ann, schema, id, 'File')).toBe('a.txt');
    expect(await numberOf(bob.attachments.download(schema, id, 'File'))).toBe(302);
    expect(await numberOf(ann.attachments.download(schema, id, 'Secret'))).toBe(333);
    expect(await numberOf(admin.attachments.download(schema, id, 'Status'))).toBe(310);
    await newFilter(admin, schema, ['get'], [setFields({ File: '$NULL$' })]);
    expect(await numberOf(ann.attachments.download(schema, id, 'File'))).toBe(9121);
  });

  it('is downloaded through a join', async () => {
    const [primary, secondary] = [await withFiles(), await withFiles(file('File', { id: 600 }))];
    await admin.entries.create(primary, {});
    await admin.entries.create(secondary, { File: await upload(admin, 'joined.txt') });
    const shape = { kind: 'join', primary, secondary, outer: false, qualification: `'Status' = $Status$` };
    await admin.schemas.create(
      { name: 'Both', shape, fields: [{ origin: { member: 'secondary', fieldId: 600 } }] },
      { allowReservedIds: true },
    );

    const [{ id }] = (await admin.entries.list('Both')).entries;
    expect(await textIn(admin, 'Both', id, 'File')).toBe('joined.txt');
    await admin.entries.set('Both', id, { File: await upload(admin, 'new.txt') });
    expect(await textIn(admin, secondary, '000000000000001', 'File')).toBe('new.txt');
  });

  it('is its name in searches, sorts, workflow and reporting views', async () => {
    const schema = await withFiles(file(), text('Note'));
    await newFilter(admin, schema, ['create'], [setFields({ Note: `"Has " + $File$` })], {
      qualification: `'File' LIKE "%.pdf"`,
    });
    for (const name of ['b.pdf', undefined, 'a.txt']) {
      await admin.entries.create(schema, { File: name && (await upload(admin, name)) });
    }
    const found = async (where) =>
      (await admin.entries.list(schema, { where, sort: 'File', fields: ['File'] })).entries.map(
        ({ values }) => values.File?.name,
      );

    expect(await found()).toEqual(['a.txt', 'b.pdf', undefined]);
    expect(await found(`'File' = $NULL$`)).toEqual([undefined]);
    expect(await found(`'File' = "x" OR 'File' = "y" OR 'File' = "a.txt"`)).toEqual(['a.txt']);
    expect(await found(`'File' LIKE "%.pdf" AND 'Note' = "Has " + 'File'`)).toEqual(['b.pdf']);
    expect(await sql(install, `SELECT min("File") FROM reporting."${schema}"`)).toEqual([{ min: 'a.txt' }]);
    expect(await numberOf(newFilter(admin, schema, ['set'], [setFields({ File: '$Note$' })]))).toBe(310);
  });
});

describe('the quota on uploads', () => {
  const large = Buffer.alloc(3 * 2 ** 20);

  it('counts what one user has put into no entry yet', async () => {
    const [schema, cy] = [await withFiles(file()), await install.addUser('cy')];
    const [first] = await Promise.all([upload(cy, 'first', large), upload(cy, 'second', large)]);
    expect(await refusalOf(upload(cy, 'third', large))).toMatchObject({
      number: 9124,
      message: expect.stringContaining('limit of 8 MB'),
    });
    await cy.entries.create(schema, { File: first });
    expect(await upload(cy, 'third', large)).toMatchObject({ bytes: large.length });
    expect(await upload(bob, 'his own', large)).toMatchObject({ bytes: large.length });
  });

  it('lets an import bring more than it, whatever rows are rejected', async () => {
    const schema = await withFiles(file(), field('Hours', 'integer', { type: { max: 10 } }));
    await mkdir(join(install.folder, 'many'));
    await writeFile(join(install.folder, 'many', 'large.bin'), large);
    const lines = ['File,Hours', ...[1, 99, 99, 99, 2, 3, 4].map((hours) => `large.bin,${hours}`)];
    await writeFile(join(install.folder, 'many.csv'), lines.join('\n'));

    const { stdout } = await install.cli([
      'data',
      'import',
      '--schema',
      schema,
      join(install.folder, 'many.csv'),
      '--json',
    ]);
    const { created, rejections } = JSON.parse(stdout);
    expect([created, rejections.map(({ messages }) => messages[0].number)]).toEqual([4, [306, 306, 306]]);
  });
});

it('frees the content that no entry holds, and keeps what workflow or a bulk merge has taken', async () => {
  const [schema, archive, doomed] = [
    await withFiles(file(), file('Copy'), file('Dropped')),
    await withFiles(file(), file('Fetched')),
    await withFiles(file()),
  ];
  const take = { kind: 'field', fieldId: (await admin.fields.get(schema, 'File')).id, source: 'entry' };
  const lookup = { kind: 'lookup', schema, take, noMatch: 'null', multipleMatches: 'first' };
  await newFilter(admin, schema, ['create'], [setFields({ Copy: '$File$' })], {
    qualification: `'File' = "free copied"`,
  });
  await newFilter(admin, schema, ['create'], [push(archive, { File: '$File$' })], {
    qualification: `'File' = "free pushed"`,
  });
  await newFilter(admin, archive, ['create'], [setFields({ Fetched: lookup })]);
  const holding = async (name, where = schema, key = 'File') =>
    (await admin.entries.create(where, { [key]: await upload(admin, `free ${name}`) })).id;

  const ids = [await holding('fetched'), await holding('copied'), await holding('replaced')];
  await admin.entries.delete(schema, await holding('pushed'));
  for (const id of ids) await admin.entries.set(schema, id, { File: null });
  await admin.entries.delete(schema, await holding('deleted'));
  await admin.entries.mergeMany(schema, ['File'], [[await upload(admin, 'free merged')]]);
  await holding('dropped', schema, 'Dropped');
  await admin.fields.delete(schema, 'Dropped', { deleteData: true });
  await holding('doomed', doomed);
  await admin.schemas.delete(doomed, { deleteEntries: true });
  await admin.entries.create(schema, { File: await upload(admin, 'free rehearsed') }, { dryRun: true });
  await upload(admin, 'free unused');
  await sql(install, `UPDATE redress.attachments SET due = due - interval '30 s' WHERE name LIKE 'free %'`);

  const stored = async () => {
    const query = `SELECT convert_from(content, 'UTF8') AS text FROM redress.attachment_chunks
      WHERE substr(content, 1, 5) = 'free ' ORDER BY 1`;
    return (await sql(install, query)).map((row) => row.text);
  };
  await expect.poll(stored, { interval: 250 }).toEqual(['free copied', 'free fetched', 'free merged', 'free pushed']);
  expect(await textIn(admin, schema, ids[1], 'Copy')).toBe('free copied');
  expect(await textIn(admin, archive, '000000000000001', 'File')).toBe('free pushed');
  expect(await textIn(admin, archive, '000000000000001', 'Fetched')).toBe('free fetched');
});

it('attaches and downloads files on the command line', async () => {
  const schema = await withFiles(file());
  const [source, target] = [join(install.folder, 'scan.bin'), join(install.folder, 'saved.bin')];
  await writeFile(source, randomBytes(700_000));

  const { stdout } = await install.cli(['entry', 'create', schema, '--attach', `File=${source}`]);
  const download = ['entry', 'download', schema, stdout.trim(), 'File'];
  expect(await install.cli([...download, '--out', target])).toMatchObject({ code: 0, stderr: '' });
  expect(digest(await readFile(target))).toBe(digest(await readFile(source)));

  const missing = await install.cli(['entry', 'set', schema, stdout.trim(), '--attach', `File=${source}.gone`]);
  expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining('cannot be read') });
  await admin.entries.set(schema, stdout.trim(), { File: await upload(admin, 'a.txt') });
  expect((await install.cli([...download, '--out', '-'])).stdout).toBe('a.txt');
});
