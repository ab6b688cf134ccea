import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Catalogues } from './catalogues.js';

async function loaded(files) {
  const folder = await mkdtemp(join(tmpdir(), 'redress-test-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) await writeFile(join(folder, name), content);
  const catalogues = new Catalogues();
  await catalogues.load(folder);
  return (language, parts) =>
    catalogues.translate({ type: 'error', number: 353, text: 'English', ...parts }, language).text;
}

describe('message catalogues', () => {
  it('fall back from a region to its language, and from that to English', async () => {
    const textIn = await loaded({ 'de_CH.json': '\uFEFF{"353": "Kei {value}"}', 'README.txt': 'Notes' });
    expect(textIn('de-CH', { value: 'V', schema: 'S' })).toBe('Kei V');
    expect(textIn('de-CH', { schema: 'S' })).toBe('Sie haben keinen Zugriff auf das Schema „S“.');
    expect(textIn('de-CH', { number: 10_500 })).toBe('English');
    expect(textIn('ja', { schema: 'S' })).toBe('English');
  });

  it("leave users' text as text", async () => {
    const textIn = await loaded({ 'fr.json': Buffer.from('\uFEFF{"353": "{schema} é {value}"}', 'utf16le') });
    expect(textIn('fr', { schema: '{value}$&', value: 'a\nb' })).toBe('{value}$& é a b');
  });

  it.each([
    ['fr.json', '{"303": "{shema}"}', /fr\.json.*303 has \{shema\}/],
    ['fr.json', '{"three": "x"}', /"three" is not a message number/],
    ['fr.json', '{"303": 1}', /303 needs a text/],
    ['fr.json', '{"303": ', /fr\.json cannot be used/],
    ['french.json', '{}', /Name it for its language/],
  ])('refuse %s with %s', async (name, content, reason) => {
    await expect(loaded({ [name]: content })).rejects.toThrow(reason);
  });
});
