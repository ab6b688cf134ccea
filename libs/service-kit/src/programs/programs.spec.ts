import { mkdir, mkdtemp, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { leaveWill } from '@redress/store';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { programSettings } from './program-settings.js';
import { Programs } from './programs.js';

let root, bin;
const script = (path, body, mode = 0o755) => writeFile(join(root, path), `#!/bin/sh\n${body}\n`, { mode });
const programs = (settings = {}) =>
  new Programs(programSettings.parse({ REDRESS_PROGRAM_DIRS: bin, ...settings }), leaveWill);
const refusedWith = (call, number, text) =>
  expect(call).rejects.toMatchObject({ number, message: expect.stringContaining(text) });

beforeAll(async () => {
  root = await mkdtemp(join(tmpdir(), 'redress-test-'));
  bin = join(root, 'bin');
  await Promise.all([mkdir(bin), mkdir(`${bin}2`)]);
  await script('bin/do', 'eval "$1"');
  await script('bin/plain', '', 0o644);
  await script('bin2/other', 'echo other');
  await symlink(join(root, 'bin2/other'), join(bin, 'link'));
});
afterAll(() => rm(root, { recursive: true }));

describe('programs', () => {
  it('run by name or by path', async () => {
    expect(await programs().run(['do', 'echo a'])).toBe('a\n');
    expect(await programs().run([join(bin, 'do'), 'echo b'])).toBe('b\n');
    expect(await programs({ REDRESS_PROGRAM_DIRS: `${bin}:${bin}2` }).run(['other'])).toBe('other\n');
  });

  it('do not run from outside the folders, of which there are none by default', async () => {
    for (const name of ['link', '../bin2/other', `${bin}2/other`, `${bin}/../bin2/other`, 'sh', '', 'do\0']) {
      await refusedWith(programs().run([name]), 9025, 'REDRESS_PROGRAM_DIRS');
    }
    await refusedWith(programs({ REDRESS_PROGRAM_DIRS: undefined }).run([join(bin, 'do')]), 9025, 'PROGRAM_DIRS');
  });

  it('fail with what they printed, or with why they cannot start', async () => {
    await refusedWith(programs().run(['do', 'echo No such pager; exit 3']), 24, 'No such pager');
    await refusedWith(programs().run(['do', 'echo broken >&2; exit 3']), 24, 'broken');
    await refusedWith(programs().run(['do', 'exit 3']), 24, 'status 3');
    await refusedWith(programs().run(['plain']), 341, 'not executable');
    await refusedWith(programs().run([join(bin, 'gone')]), 341, 'does not exist');
    await refusedWith(programs().run(['do', 'x'.repeat(3_000_000)]), 341, 'too long');
  });

  it("get none of the server's settings", async () => {
    vi.stubEnv('REDRESS_CLUSTER_SECRET', 'hush');
    expect(await programs().run(['do', 'echo "<$REDRESS_CLUSTER_SECRET>"'])).toBe('<>\n');
    vi.unstubAllEnvs();
  });

  it('give text that can be stored, and only so much', async () => {
    expect(await programs().run(['do', String.raw`printf 'a\000b\377'`])).toBe('a\uFFFDb\uFFFD');
    await refusedWith(programs().run(['do', 'yes']), 9003, 'printed more than');
    const output = await programs().run(['do', 'yes | head -c 5000000'], { ignoreOutput: true });
    expect(output.length).toBeLessThan(2_000_000);
  });

  it('are ended at the time-out, with their children', async () => {
    const file = join(root, 'child');
    const run = programs({ REDRESS_PROGRAM_SECONDS: '1' }).run(['do', `sleep 60 & echo $! > ${file}; wait`]);
    await refusedWith(run, 39, 'REDRESS_PROGRAM_SECONDS');
    const pid = Number(await readFile(file, 'utf8'));
    const state = () => programs().run(['do', `cut -d' ' -f3 /proc/${pid}/stat || true`]);
    await expect.poll(state).toMatch(/^(Z\n)?$/);
  });

  it('take turns', async () => {
    const one = programs({ REDRESS_PROGRAMS_AT_ONCE: '1' });
    const alone = `mkdir ${root}/lock && sleep 0.1 && rmdir ${root}/lock && echo alone`;
    expect(await Promise.all([1, 2, 3].map(() => one.run(['do', alone])))).toEqual(Array(3).fill('alone\n'));
  });
});
