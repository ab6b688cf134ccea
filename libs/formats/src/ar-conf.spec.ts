import { defaultSettings, Refusal } from '@redress/model';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { applyArConf, readArConf } from './ar-conf.js';

const apply = (content) =>
  applyArConf(readArConf(Buffer.from(content), 'ar.conf'), defaultSettings, {
    logFolder: '/logs',
    fixedUsers: { write: 1, fullText: 1 },
  });

const text = `# Help desk
Allow-Guest-Users: T
Allow-Unqual-Queries:F
Email-Notify-From:\tBüro
Submitter-Mode: 1
License-Timeout 4
Debug-mode: 3
SQL-Log-File: /logs/today/sql.log
Suppress-warnings: 59 72
Suppress-warnings: 60
`;
const settings = {
  ...defaultSettings,
  ...{ allowGuests: true, allowUnqualifiedSearches: false, mailFrom: 'Büro', submitterMode: 'locked' },
  ...{ floatingTimeoutHours: 4, debugMode: 3, sqlLogFile: 'today/sql.log', suppressedWarnings: [59, 72, 60] },
};

describe('an ar.conf', () => {
  it.each([
    ['UTF-8', text],
    ['UTF-16', iconv.encode(text, 'utf-16')],
    ['Notepad', `\uFEFF${text.replaceAll('\n', ' \r\n')}\x1a`],
    ['a loose hand', text.replace('Allow-Guest-Users: T', '  allow-guest-users = true # for now')],
  ])('gives the same settings from %s', (_, content) => {
    expect(apply(content)).toEqual({ settings, messages: [] });
  });

  it('takes any code page in comments, but guesses none for a value', () => {
    const legacy = (content) => iconv.encode(content, 'windows-1252');
    expect(apply(legacy('# Büro\nDebug-mode: 2 # Köln')).settings.debugMode).toBe(2);
    expect(() => apply(legacy(text))).toThrow(/line 4: .*Save the file as UTF-8/);
  });

  it('says which lines have no effect, and never repeats their values', () => {
    const lines = [
      'Db-password: hunter2',
      'Oracle-SID: hunter2',
      'Use-Password-File: T',
      'hunter2',
      'Max-Fast-Daemons: 4',
    ];
    const applied = apply(lines.join('\n'));
    expect(applied.settings).toEqual(defaultSettings);
    expect(applied.messages.map((it) => /line (\d)/.exec(it.text)[1]).sort()).toEqual(['1', '2', '3', '4', '5']);
    expect(JSON.stringify(applied.messages)).not.toContain('hunter2');
  });

  it("moves another machine's log files into the log folder", () => {
    expect(apply('API-Log-File: /usr/ar/db/api.log\nUser-Log-File: C:\\ar\\who.log')).toMatchObject({
      settings: { apiLogFile: 'api.log', userLogFile: 'who.log' },
      messages: [{ type: 'warning' }, { type: 'warning' }],
    });
  });

  it('sets the state, language and wildcards of full text', () => {
    expect(apply('FullText-State: F\nFullText-Language: german\nFullText-matchop: 3')).toMatchObject({
      settings: { fullTextEnabled: false, fullTextLanguage: 'german', fullTextMatch: 'remove' },
      messages: [],
    });
  });

  it('numbers full-text case in its own way', () => {
    expect(apply('Case-Insensitive-Search: 2').settings.fullTextCaseSensitive).toBe(true);
  });

  it('names each faulty line', () => {
    const faulty = 'Allow-Guest-Users: maybe\nDebug-mode: 1\nSet-Process-Timeout: 21';
    expect(() => apply(faulty)).toThrow(/line 1: ALLOW_GUESTS must be.*"maybe".*line 3: .*1 to 20/);
  });

  it('is applied or refused with a line, however it is damaged', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(damage, (changes) => {
        const bytes = Buffer.from(text);
        for (const [position, byte] of changes) bytes[position % bytes.length] = byte;
        try {
          apply(bytes);
        } catch (thrown) {
          expect(thrown).toBeInstanceOf(Refusal);
          expect(thrown.message).toMatch(/line \d+/);
        }
      }),
      { seed: 8009, numRuns: 300 },
    );
  });
});
