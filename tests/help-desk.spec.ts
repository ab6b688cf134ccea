import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { exportedYaml, loadYaml, resultsOf } from './support/yaml.js';

const tickets = 'Help Desk Ticket';
const groups = { requester: 7001, agent: 7002, manager: 7003, network: 7004, security: 7005 };
const day = 86_400_000;
let folder, install, admin, requester, other, agent, guard, manager;

const valuesOf = async (client, id) => (await client.entries.get(tickets, id)).values;
const submit = async (values) => (await requester.entries.create(tickets, { Summary: 'Help', ...values })).id;
async function heard(client, id) {
  await install.queuesDrained();
  return (await client.notifications.list()).filter(({ entryId }) => entryId === id).map(({ text }) => text);
}

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'redress-desk-'));
  install = await startInstall({ demo: true, dataDir: join(folder, 'data') });
  ({ admin } = install);
  [requester, other, agent, guard, manager] = await Promise.all([
    install.addUser('requester', { groups: [groups.requester] }),
    install.addUser('other', { groups: [groups.requester] }),
    install.addUser('agent', { groups: [groups.agent] }),
    install.addUser('guard', { groups: [groups.agent, groups.security] }),
    install.addUser('manager', { groups: [groups.manager] }),
  ]);
});

afterAll(async () => {
  await install?.stop();
  await rm(folder, { recursive: true, force: true });
});

describe('the help desk', () => {
  it('comes with recent samples and searches, no account, no notification and no flaw', async () => {
    const { entries } = await manager.entries.list(tickets, {
      where: `'2' LIKE "sample-%"`,
      fields: ['Create Date', 'Due', 'Team'],
    });
    expect(entries).toHaveLength(30);
    for (const { values } of entries) {
      expect(Date.now() - values['Create Date']).toBeLessThan(28 * day);
      expect(values.Due - values['Create Date']).toBeGreaterThan(0);
      expect(values.Team).toBeTruthy();
    }
    expect(await admin.entries.count('User')).toBe(7);
    await expect(install.login('Mailbox', '')).rejects.toMatchObject({ number: 623 });
    await admin.escalationRuns.start('Help Desk: report breaches', { wait: true });
    await install.queuesDrained();
    expect(await manager.notifications.list()).toEqual([]);
    expect((await admin.checkDefinitions()).findings).toEqual([]);

    const searches = await agent.savedItems.list({ kind: 'search' });
    expect(searches.map(({ name }) => name)).toContain('Unassigned');
    for (const { content } of searches) {
      const { query, columns, sort } = JSON.parse(content);
      const found = await agent.entries.list(tickets, { where: query, fields: columns, sort });
      expect(found.messages).toEqual([]);
    }
  });

  it('takes a ticket from the requester to its resolution, and back on a reply', async () => {
    const id = await submit({ Summary: 'No toner', Category: 'Hardware', Impact: 'A team', Urgency: 'High' });
    expect(await valuesOf(requester, id)).toMatchObject({
      Status: 'New',
      Priority: 'High',
      Team: 'Agent',
      Due: expect.any(Date),
    });
    expect(await heard(agent, id)).toEqual(['requester needs help: No toner']);

    await manager.entries.set(tickets, id, { 'Assigned To': 'agent' });
    await agent.entries.set(tickets, id, { 'Internal Notes': 'Third time this month' });
    await agent.entries.set(tickets, id, { 'Work Log': 'On my way' });
    await expect(agent.entries.set(tickets, id, { Status: 'Resolved' })).rejects.toMatchObject({ number: 17001 });
    await agent.entries.set(tickets, id, { Status: 'Resolved', Resolution: 'New toner' });
    expect(await heard(requester, id)).toEqual(['agent wrote: On my way', expect.stringMatching(/^New toner/)]);
    const seen = await valuesOf(requester, id);
    expect(seen).toMatchObject({ 'Work Log': [{ text: 'On my way' }], 'Resolved At': expect.any(Date) });
    expect(seen).not.toHaveProperty(['Internal Notes']);

    await requester.entries.set(tickets, id, { 'Work Log': 'Still pale' });
    expect(await valuesOf(agent, id)).toMatchObject({ Status: 'In Progress', Resolution: null, 'Resolved At': null });
    expect((await heard(agent, id)).slice(1)).toEqual([
      'manager has assigned you a ticket: No toner',
      'requester wrote: Still pale',
    ]);
  });

  it('shows requesters only their own tickets and published articles', async () => {
    const id = await submit({ Submitter: 'other', Status: 'Closed' });
    expect(await valuesOf(requester, id)).toMatchObject({ Submitter: 'requester', Status: 'New' });
    expect(await other.entries.count(tickets)).toBe(0);
    await expect(requester.entries.set(tickets, id, { Team: 'Manager' })).rejects.toMatchObject({ number: 330 });
    expect(await requester.entries.count('Knowledge Article')).toBe(8);
    expect(await agent.entries.count('Knowledge Article')).toBe(9);

    await agent.entries.create(tickets, { Summary: 'By phone', Submitter: 'other' });
    expect(await other.entries.count(tickets)).toBe(1);
  });

  it('takes nobody for staff by the name of their group, and lets no requester import', async () => {
    await admin.entries.create('Group', { 'Group Name': 'Sales Manager', 'Group ID': 17002 });
    const seller = await install.addUser('seller', { groups: [groups.requester, 17002, 5] });
    const { id } = await seller.entries.create(tickets, { Summary: 'Help', Submitter: 'other', Status: 'Closed' });
    expect(await valuesOf(agent, id)).toMatchObject({ Submitter: 'seller', Status: 'New' });

    const forged = { Summary: 'Laptop', 'Work Log': [{ user: 'manager', time: new Date(), text: 'Approved' }] };
    await expect(requester.entries.merge(tickets, forged)).rejects.toMatchObject({ number: 17004 });
    expect(await manager.entries.merge(tickets, forged)).toMatchObject({ created: true });
  });

  it('never leaves a confidential ticket with all agents', async () => {
    const [moved, marked] = [await submit({ Category: 'Security' }), await submit({})];
    await guard.entries.set(tickets, moved, { Category: 'Hardware' });
    await agent.entries.set(tickets, marked, { Confidential: 'Yes' });
    for (const id of [moved, marked]) {
      await expect(agent.entries.get(tickets, id)).rejects.toMatchObject({ number: 302 });
      expect(await heard(manager, id)).toHaveLength(1);
    }
    expect(await heard(agent, moved)).toEqual([]);
  });

  it('routes by the table that managers keep, and keeps confidential tickets to their team', async () => {
    const secret = await submit({ Category: 'Security', Subcategory: 'Lost device' });
    expect(await heard(guard, secret)).toHaveLength(1);
    await expect(agent.entries.get(tickets, secret)).rejects.toMatchObject({ number: 302 });

    const route = (Team) =>
      manager.entries.create('Help Desk Route', { Category: 'Hardware', Subcategory: 'Switch', Team });
    await expect(route('Nobody')).rejects.toMatchObject({ number: 17003 });
    await route('Network Team');
    const id = await submit({ Category: 'Hardware', Subcategory: 'Switch' });
    expect((await valuesOf(agent, id)).Team).toBe('Network Team');

    const labels = async (menu, values) =>
      (await requester.menus.expand(menu, { schema: tickets, values })).items.map(({ label }) => label);
    expect(await labels('Help Desk Categories')).toEqual(['Accounts', 'Hardware', 'Network', 'Security', 'Software']);
    expect(await labels('Help Desk Subcategories', { Category: 'Security' })).toEqual([
      'Lost device',
      'Suspicious email',
    ]);
  });

  it('moves the due date with the priority, and tells managers once of a breach', async () => {
    const id = await submit({ Urgency: 'Low' });
    const before = await valuesOf(agent, id);
    await agent.entries.set(tickets, id, { Impact: 'Everyone', Urgency: 'High' });
    const after = await valuesOf(agent, id);
    expect([before.Priority, after.Priority]).toEqual(['Low', 'Critical']);
    expect(before.Due - after.Due).toBeGreaterThan(4 * day);

    await manager.entries.set(tickets, id, { Due: new Date(Date.now() - day) });
    for (let run = 0; run < 2; run++) await admin.escalationRuns.start('Help Desk: report breaches', { wait: true });
    expect(await heard(manager, id)).toEqual([expect.stringMatching(/^This ticket was due/)]);
  });

  it('parks no notification for the names in the samples', async () => {
    await agent.entries.set(tickets, 'HD000030', { 'Work Log': 'Done', Status: 'Resolved', Resolution: 'Cable' });
    await install.queuesDrained();
    expect([...(await admin.jobs.list())]).toEqual([]);
  });

  it('is exported with its layouts, and is unchanged by its export and its own files', async () => {
    const exported = await exportedYaml(admin);
    expect(exported.join('')).toContain('section: People');
    expect(exported.join('')).not.toContain('bounds');
    const names = (await readdir('examples/help-desk')).filter((name) => name.endsWith('.yaml'));
    const own = await Promise.all(names.map((name) => readFile(join('examples/help-desk', name), 'utf8')));
    for (const texts of [exported, own])
      expect(new Set(resultsOf(await loadYaml(admin, texts)))).toEqual(new Set(['unchanged']));
  });

  it.each([
    ['[Status, Status]', /"Status" is in the layout twice/],
    ['[{ field: Status, span: 12 }, Submitter]', /more than 12 columns/],
    ['{ field: Status, pages: [Submitter] }', /is no pageHolder/],
    ['Colour', /no field "Colour"/],
  ])('refuses the row %s in a layout', async (row, fault) => {
    const text = `schema: Flawed\nviews: [{ id: 1, name: Main, layout: [{ rows: [${row}] }] }]`;
    await expect(loadYaml(admin, text)).rejects.toThrow(fault);
  });

  it('is finished by the next start after an interruption, and otherwise never loaded again', async () => {
    const { dataDir, adminPassword } = install;
    const samples = () => install.admin.entries.count(tickets, `'2' LIKE "sample-%"`);
    const restart = async (meanwhile?) => {
      await install.stop();
      await meanwhile?.();
      install = await startInstall({ demo: true, dataDir, adminPassword });
    };
    await admin.entries.delete(tickets, 'HD000001');
    await restart();
    expect(await samples()).toBe(29);
    await restart(() => writeFile(join(dataDir, 'help-desk-due'), ''));
    expect(await samples()).toBe(30);
    expect(await readdir(dataDir)).not.toContain('help-desk-due');
  });
});
