import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { debugBits, defaultSettings } from '@redress/model';
import { expect, it, onTestFinished } from 'vitest';
import { DebugLogs } from './debug-logs.js';

it('drops what passes 16 MB while it waits for the disk, and says so', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'redress-logs-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const warnings = [];
  const settings = { ...defaultSettings, debugMode: debugBits.sql };
  const logs = new DebugLogs('test', folder, () => settings, { warn: (facts) => warnings.push(facts) });

  for (let line = 0; line < 20; line++) logs.write('sql', { sql: 'x'.repeat(2 ** 20) });
  await logs.flush();

  expect(warnings).toEqual([{ dropped: 4 }]);
  expect(Math.floor((await stat(join(folder, 'arsql.log'))).size / 2 ** 20)).toBe(16);
});
