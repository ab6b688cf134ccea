import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { Refusal } from '@redress/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Multipart } from './parts.js';

const seeded = { seed: 4, numRuns: 300 };

function* cut(bytes, sizes) {
  for (let at = 0, n = 0; at < bytes.length; n++) yield bytes.subarray(at, (at += sizes[n % sizes.length]));
}

async function partsIn(body, sizes = [1], type = 'multipart/form-data; boundary=b') {
  const found = [];
  const stream = Readable.from(cut(Buffer.from(body, 'latin1'), sizes));
  for await (const { name, fileName, content } of new Multipart(stream).parts(type, 'entry')) {
    found.push({ name, fileName, content: (await buffer(content)).toString('latin1') });
  }
  return found;
}

const nearDelimiters = fc.constantFrom('\r', '\n', '\r\n', '-', '--', '\n--', '\n--bx', '\r\n--b-x', '\0', '\xff', 'a');
const content = fc.array(nearDelimiters, { maxLength: 60 }).map((pieces) => pieces.join(''));
const sizes = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 });
const style = fc.record({ end: fc.constantFrom('\n', '\r\n'), preamble: fc.constantFrom('', '\n', 'Hello\r\n') });
const files = fc.array(fc.record({ content, base64: fc.boolean(), closes: fc.boolean() }), {
  minLength: 1,
  maxLength: 4,
});

function bodyOf(given, { end, preamble }) {
  const parts = given.map(({ content, base64, closes }, at) => {
    const bytes = base64 ? btoa(content).replace(/.{7}/g, `$&${end}`) : content;
    const head = `Content-Disposition: form-data; name="${at}"${end}Content-Transfer-Encoding: ${base64 ? 'BASE64' : '8bit'}`;
    return `--b${end}${head}${end}${end}${bytes}${end}${closes || at === given.length - 1 ? `--b--${end}` : ''}`;
  });
  return preamble + parts.join('');
}

describe('a multipart body', () => {
  it('gives every byte of each part, however it is cut into chunks', async () => {
    const property = fc.asyncProperty(files, style, sizes, async (given, how, chunks) => {
      const found = await partsIn(bodyOf(given, how), chunks);
      expect(found).toEqual(given.map(({ content }, at) => ({ name: String(at), content })));
    });
    await fc.assert(property, seeded);
  });

  it('never gives part of a file when it is cut off', async () => {
    const property = fc.asyncProperty(files, style, sizes, fc.nat(), async (given, how, chunks, end) => {
      const body = bodyOf(given, how);
      const kept = body.slice(0, end % body.length);
      // A file that holds the start of a delimiter can be cut just after it, which opens a part that never comes.
      const found = await partsIn(kept, chunks).catch((thrown) => (expect(thrown).toBeInstanceOf(Refusal), []));
      expect(found.map((it) => it.content)).toEqual(given.slice(0, found.length).map((it) => it.content));
    });
    await fc.assert(property, seeded);
  });

  it.each([
    ['name=attach-A; filename=a.txt', 'attach-A', 'a.txt'],
    ['NAME="attach-A; B"; filename="C:\\new\\a.txt"', 'attach-A; B', 'C:\\new\\a.txt'],
    ['name="Gr\xc3\xb6\xc3\x9fe";\n filename="\\"1%22"', 'Größe', '"1"'],
    ['name="a"; filename="caf\xe9"', 'a', 'café'],
    [`name="a"; filename="x"; filename*=UTF-8''%E2%82%AC.txt`, 'a', '€.txt'],
  ])('reads the disposition %j', async (parameters, name, fileName) => {
    const body = `--b \ncontent-disposition:form-data; ${parameters}\n\n--b--`;

    expect(await partsIn(body)).toEqual([{ name, fileName, content: '' }]);
  });

  it.each([
    ['Content-Transfer-Encoding: base64\n\ndata:;base64,QQ==', /marked as base64/],
    ['Content-Transfer-Encoding: base64\n\nQQ==QQ==', /marked as base64/],
    ['Content-Transfer-Encoding: base64\n\nQUFBQ', /marked as base64/],
    ['Content-Transfer-Encoding: quoted-printable\n\n=41', /transfer encoding/],
    [`X: ${'x'.repeat(20_000)}\n\n`, /headers of a part/],
    [`\n\n--b--\n${'x'.repeat(70_000)}`, /outside its parts/],
    ['\n\n--b\n'.repeat(3000) + '\n', /boundaries/],
  ])('refuses bad part %#', async (part, text) => {
    await expect(partsIn(`--b\n${part}\n--b--`, [999])).rejects.toThrow(text);
  });
});
