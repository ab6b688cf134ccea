import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { connect } from '@redress/client';
import { builtFile, passwordOf, reservePort, runCli, startInstall, startProgram } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { field, newSchema, text } from './support/definitions.js';

// Two installs, since arcache and arreload exist to keep several in step.
let home, branch, arFolder, nobody;
beforeAll(async () => {
  [home, branch] = await Promise.all([1, 2].map(() => startInstall({ adminPassword: 'shared secret' })));
  nobody = `127.0.0.1:${await reservePort()}`;
  arFolder = await listing('ar', `${home.grpc} AR;NT`, `${branch.grpc} AR`);
});
afterAll(() => Promise.all([home?.stop(), branch?.stop()]));

async function listing(name, ...lines) {
  const folder = join(home.folder, name);
  await mkdir(folder);
  await writeFile(join(folder, 'ar'), `# servers\n${lines.join('\n')}\n`);
  return folder;
}

const redress = (args, { env, ...options } = {}) =>
  home.cli(args, { ...options, env: { ARCONFIGDIR: arFolder, ...env } });
const linesOf = (output) => output.trimEnd().split('\n');
const jsonLines = (output) => linesOf(output).map((line) => JSON.parse(line));

async function userOn({ admin }, login) {
  const { entries } = await admin.entries.list('User', { where: `'101' = "${login}"`, fields: 'all' });
  return entries[0]?.values;
}

/** A command that runs until it is stopped. */
function running(args) {
  const env = {
    HOME: home.folder,
    ARCONFIGDIR: arFolder,
    REDRESS_USER: 'admin',
    REDRESS_PASSWORD: home.adminPassword,
    REDRESS_SERVER: home.grpc,
  };
  const child = spawn(process.execPath, [builtFile('cli.js'), ...args], { env });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  return {
    prints: (pattern) => expect.poll(() => output, { timeout: 40_000 }).toMatch(pattern),
    stop: () => (child.kill('SIGINT'), closed.then(() => output)),
  };
}

describe('arcache', () => {
  it('adds, renames and deletes a user on every server of the ar file', async () => {
    const add = ['arcache', '-Ua', '-e000000000000104', '-n', 'Fred Johnson', '-m', 'fred@example.org', '-x', '2'];
    expect(await redress([...add, '-g', '2;', '-p', '-lw', '-lw', '2', '-lf1', '-ld', '1'])).toEqual({
      code: 0,
      stdout: `${home.grpc}: 1 added.\n${branch.grpc}: 1 added.\n`,
      stderr: expect.stringMatching(/^Warning 9170: -ld has no effect/),
    });
    expect(await userOn(branch, 'Fred Johnson')).toMatchObject({
      'Request ID': '000000000000104',
      'Email Address': 'fred@example.org',
      'Default Notify Mechanism': 'Email',
      'Group List': '2;',
      'License Type': 'Floating',
      'Full Text License Type': 'Fixed',
    });

    // A filter that passes the password on gives three stars.
    await redress(['arcache', '-U', 'a', '-e', '000000000000104', '-n', 'Fred', '-p', '***']);
    expect((await branch.login('Fred', '-lw')).identity.user).toMatchObject({ licence: 'read', groups: [] });
    expect(await userOn(branch, 'Fred Johnson')).toBeUndefined();

    expect((await redress(['arcache', '-Ud', '-e000000000000104'])).code).toBe(0);
    expect([await userOn(home, 'Fred'), await userOn(branch, 'Fred')]).toEqual([undefined, undefined]);
  });

  it("leaves a server's own user alone when only the entry id is the same", async () => {
    const { 'Request ID': id } = await userOn(branch, 'admin');
    const refused = await redress(['arcache', '-Ud', '-e', id, '-s', branch.grpc]);
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('with -n') });

    await redress(['arcache', '-Ua', '-e', id, '-n', 'Wilma', '-s', branch.grpc]);
    expect((await userOn(branch, 'admin'))['Request ID']).toBe(id);
    expect((await userOn(branch, 'Wilma'))['Request ID']).not.toBe(id);
    expect(await userOn(home, 'Wilma')).toBeUndefined();
  });

  it('names a server that fails, and goes on to the next', async () => {
    const env = { ARCONFIGDIR: await listing('ar-down', `${nobody} AR`, `${branch.grpc} AR`) };
    const { code, stdout } = await redress(['arcache', '-Ga', '-e50', '-n', 'Staff', '-i', '43', '-t1', '--json'], {
      env,
    });
    expect({ code, ...JSON.parse(stdout) }).toMatchObject({
      code: 1,
      error: { number: 90, text: expect.stringContaining(nobody) },
      servers: [
        { server: nobody, failed: true },
        { server: branch.grpc, added: 1, failed: false },
      ],
    });
    expect(await branch.admin.groups.list()).toContainEqual({ id: 43, names: ['Staff'], type: 'view' });
  });

  it('is for administrators only', async () => {
    await branch.addUser('Barney');
    const env = { REDRESS_USER: 'Barney', REDRESS_PASSWORD: passwordOf('Barney') };
    const { code, stderr } = await redress(['arcache', '-Ua', '-e9', '-n', 'Barney', '-g', '1;', '-s', branch.grpc], {
      env,
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining('"Barney" is not an administrator')]);
    expect((await userOn(branch, 'Barney'))['Group List']).toBeNull();
  });
});

describe('arreload', () => {
  const env = { REDRESS_USER: undefined, REDRESS_PASSWORD: undefined };
  const reload = (...args) => redress(['arreload', '-a', 'admin', '-p', home.adminPassword, ...args], { env });

  it('brings copies into step with their source, and keeps their passwords and the local users', async () => {
    await home.addGroup('Night shift', 200);
    await Promise.all([home.addUser('ann', { groups: [200] }), home.addUser('bob'), branch.addUser('local')]);
    expect((await reload('-g', 'Group')).code).toBe(0);
    expect(await reload('-u', 'User')).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Warning 9172/) });
    const [ann, bob, copy] = await Promise.all([userOn(home, 'ann'), userOn(home, 'bob'), userOn(branch, 'ann')]);
    expect(copy['Group List']).toBe('200;');

    await branch.admin.entries.set('User', copy['Request ID'], { Password: 'at the branch' });
    await home.admin.entries.set('User', ann['Request ID'], { 'Login Name': 'anne' });
    await home.admin.entries.delete('User', bob['Request ID']);
    await branch.admin.settings.set({ maxEntriesPerList: 1 });
    const { stdout } = await reload('-u', 'User');
    await branch.admin.settings.set({ maxEntriesPerList: 0 });

    expect(linesOf(stdout)).toEqual([
      `${home.grpc}: 2 unchanged.`,
      expect.stringMatching(/: 1 updated, 1 unchanged, \d deleted\.$/),
    ]);
    expect((await branch.login('anne', 'at the branch')).identity.user.groups).toEqual([200]);
    expect([await userOn(branch, 'bob'), await userOn(branch, 'local')]).toEqual([undefined, expect.anything()]);
  });

  it('copies from any schema with a login field, and with -f deletes the copies from elsewhere', async () => {
    await redress(['arcache', '-Ua', '-e700', '-n', 'stray', '-s', branch.grpc]);
    const schema = await newSchema(home.admin, [text('Login', { id: 101 })]);
    await home.admin.entries.create(schema, { Login: 'temp' });

    expect((await reload('-u', schema, '-s', branch.grpc)).stdout).toBe(`${branch.grpc}: 1 added.\n`);
    expect((await reload('-u', schema, '-s', branch.grpc, '-f', '-d')).stderr).toContain('"stray" deleted');
    expect([await userOn(branch, 'stray'), await userOn(branch, 'temp')]).toEqual([undefined, expect.anything()]);
  });
});

describe('license', () => {
  it('sets the seats, and shows who holds them', async () => {
    const options = ['--floating', '1', '--timeout', '3', '-display', 'desk:0.0'];
    expect((await branch.cli(['license', ...options])).stderr).toContain('-display has no effect');
    const floater = await branch.addUser('floater', { 'License Type': 'Floating' });
    const { stdout } = await branch.cli(['license']);
    expect(stdout).toMatch(/^Fixed +unlimited +\d+\nFloating +1 +1\n.* 3 hours [^]*^floater /m);
    await floater.logout();
  });
});

describe('driver', () => {
  const driver = (lines, args = [], env = {}) => redress(['driver', ...args], { input: lines.join('\r\n'), env });

  it('makes calls and reads streams from a script, with a line of JSON for each answer', async () => {
    const definitions = (await readFile('examples/tickets.def')).toString('base64');
    const { code, stdout } = await driver([
      '\uFEFF# A comment',
      `ImportDefinitions [{"fileName": "tickets.def", "content": "${definitions}"}]`,
      'EntryService.CreateEntry {"schema": "Ticket",',
      '  "values": {"8": {"text": "An \\"open\\" { brace"}}}',
      '',
      'streamentries {"schema": "Ticket", "projection": {"all": true}}',
      'VerifyUser',
      'quit',
      'DeleteSchema {"name": "Ticket", "deleteEntries": true}',
    ]);
    const answers = jsonLines(stdout);
    expect([code, answers[1].entryId, answers.at(-1).administrator]).toEqual([0, expect.stringMatching(/01$/), true]);
    expect(answers[2].entries[0].values['Short Description']).toEqual({ text: 'An "open" { brace' });
    expect(await home.admin.entries.count('Ticket')).toBe(1);
  });

  it('stops a script at its first failure, unless told to go on', async () => {
    const script = [
      'GetSchema {"name": "Nowhere"}',
      'GetSchema {"nome": 1}',
      'GetSchema {,}',
      'ARGetEntry',
      'GetSchema {',
    ];
    expect(await driver(script)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^Line 1: error 303: .*\n$/),
    });

    const { code, stdout } = await driver(script, ['--keep-going', '--json']);
    expect([code, ...jsonLines(stdout).map(({ line, error }) => `${line} ${error.text}`)]).toEqual([
      1,
      ...[/^1 .*"Nowhere"/, /^2 .*"nome"/, /^3 .*not JSON/, /^4 .*Is it GetEntry /, /^5 .*ended/].map((it) =>
        expect.stringMatching(it),
      ),
    ]);
  });

  it('gives help from the protos without a login, and logs in and out', async () => {
    await branch.addUser('Betty Rubble').then((client) => client.logout());
    const script = [
      'h',
      'help CreateEntry',
      `log Betty Rubble ${branch.grpc}`,
      passwordOf('Betty Rubble'),
      'VerifyUser',
    ];
    const { stdout } = await driver(script, [], { REDRESS_USER: undefined, REDRESS_PASSWORD: undefined });
    expect(stdout).toMatch(/^SearchService +ListEntries /m);
    expect(stdout).toMatch(/^ {2}idempotencyKey +string\n +\w+ /m);
    expect(JSON.parse(linesOf(stdout).at(-1)).user.login).toBe('Betty Rubble');
    expect((await branch.admin.users.list({ scope: 'current' })).map(({ login }) => login)).not.toContain(
      'Betty Rubble',
    );
  });
});

describe('the daemons', () => {
  async function serving(args, env, use) {
    const program = await startProgram('cli.js', args, {
      REDRESS_DATABASE_URL: home.databaseUrl,
      REDRESS_CLUSTER_SECRET: await readFile(join(home.dataDir, 'cluster-secret'), 'utf8'),
      REDRESS_GRPC_PORT: '0',
      ...env,
    });
    const client = connect({ server: program.report.address, token: home.admin.token });
    try {
      await use(client);
    } finally {
      client.close();
      expect(await program.stop()).toBe(0);
    }
  }

  it('arserverd runs the server that -r names, or else ARRPC', async () => {
    await serving(['arserverd', '-r', '390600'], { ARRPC: '390635' }, async (client) => {
      expect((await client.schemas.get('User')).name).toBe('User');
    });
    await serving(['arserverd'], { ARRPC: '390635' }, async (client) => {
      expect(await client.entries.count('User')).toBeGreaterThan(0);
      await expect(client.entries.create('User', { 101: 'never' })).rejects.toThrow();
    });
    expect(await runCli(['arserverd', '-r', '7'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('390600'),
    });
  });

  it('arservftd serves the full-text index', () =>
    serving(['arservftd'], {}, async (client) => {
      expect(await client.fullTextIndex.status()).toMatchObject({ enabled: true, indexes: [] });
    }));

  it('ntserverd serves notifications', () =>
    serving(['ntserverd', '-d'], {}, async (client) => {
      expect(await client.notifications.send('admin', 'Under the old name')).toMatchObject({ recipientCount: 1 });
    }));

  it('arservdsd serves distributed operations', () =>
    serving(
      ['arservdsd', '-d', '-r', '390680'],
      { REDRESS_ENTRY_SERVERS: home.servers.REDRESS_ENTRY_SERVERS },
      async (client) => {
        expect(await client.peers.test('Paris')).toMatchObject({ problem: 'notRegistered' });
      },
    ));

  it('ntclientd prints from the NT servers of the ar file, and leaves all unread', async () => {
    const daemon = running(['ntclientd', '-s', '-p', '11', '--server', nobody]);
    await home.admin.notifications.send('admin', 'Ring ring');
    await daemon.prints(/Ring ring/);
    expect(await daemon.stop()).toMatch(/-p has no effect[^]*-s has no effect/);
    expect((await home.admin.notifications.list({ unreadOnly: true })).map((it) => it.text)).toContain('Ring ring');
  });

  it('arservtcd is the controller', async () => {
    const { code, stderr } = await runCli(['arservtcd', '--data-dir', home.dataDir]);
    expect([code, stderr]).toEqual([1, expect.stringContaining(home.dataDir)]);
  });
});

describe('redress entry watch', () => {
  it('prints the changes to matches, and goes on from its cursor', async () => {
    const schema = await newSchema(home.admin, [field('Hours', 'integer')]);
    const watch = ['entry', 'watch', schema, '--where', "'Hours' > 1"];
    const first = running(watch);
    await first.prints(/Watching/);
    const { id } = await home.admin.entries.create(schema, { Hours: 1 });
    await home.admin.entries.set(schema, id, { Hours: 2 });
    await first.prints(new RegExp(`entered +${id} +admin .*Hours=2`));
    const [, cursor] = /--cursor (\S+)/.exec(await first.stop());

    await home.admin.entries.delete(schema, id);
    const second = running([...watch, '--cursor', cursor, '--json']);
    await second.prints(/"deleted"/);
    const events = jsonLines(await second.stop()).flatMap((batch) => batch.events);
    expect(events).toMatchObject([{ kind: 'deleted', entry: { id } }]);
  });
});

describe('the guide to moving from Remedy', () => {
  it('has commands that work, in their order', async () => {
    const files = {
      'groups.csv': 'Request ID,Group Name,Group ID,Group Type\n000000000000001,Desk,100,Change\n',
      'users.csv': 'Request ID,Login Name,Group List\n000000000000204,ada,100;\n',
      'help-desk.def': await readFile('examples/tickets.def'),
      'tickets.csv':
        'Request ID,Submitter,Create Date,Short Description\n000000000000077,ada,1996-05-01T12:00:00Z,Old\n',
    };
    for (const [name, content] of Object.entries(files)) await writeFile(join(branch.folder, name), content);
    const guide = await readFile('docs/moving-from-remedy.md', 'utf8');
    const steps = [...guide.matchAll(/^```sh\n([^]*?)^```/gm)].map(([, block]) => block).join('');
    const env = {
      NODE: process.execPath,
      CLI: builtFile('cli.js'),
      HOME: branch.folder,
      REDRESS_SERVER: branch.grpc,
      REDRESS_USER: 'admin',
      REDRESS_PASSWORD: branch.adminPassword,
    };
    const script = `redress() { "$NODE" "$CLI" "$@"; }\n${steps}`;
    await promisify(execFile)('/bin/sh', ['-ec', script], { cwd: branch.folder, env });

    expect((await branch.login('ada', 'a first password')).identity.user.groups).toEqual([100]);
    const { values } = await branch.admin.entries.get('Ticket', '000000000000077');
    expect(values['Create Date']).toEqual(new Date('1996-05-01T12:00:00Z'));
  });
});
