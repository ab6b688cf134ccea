import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { reservePort, startInstall } from '@redress/testing';
import snmp from 'net-snmp';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';
import { field } from '../support/definitions.js';
import { template } from '../support/incoming-mail.js';
import { sendMail } from '../support/mail-server.js';

const button = (within, name) => within.getByRole('button', { name, exact: typeof name === 'string' });
const input = (within, name) => within.getByRole('textbox', { name, exact: true });
const combobox = (within, name) => within.getByRole('combobox', { name, exact: true });
const row = (within, hasText) => within.getByRole('row').filter({ hasText });
const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 200 });

async function choose(page, label, option) {
  await combobox(page, label).click();
  await page.getByRole('option', { name: option, exact: true }).click();
}

const [loopback, community, token] = ['127.0.0.1', 'a-community-of-ours', 'a-token-for-alertmanager'];

describe.skipIf(noBrowser)('mail and events in the browser', () => {
  let install, admin, smtpPort, site;
  beforeAll(async () => {
    smtpPort = await reservePort();
    const env = {
      REDRESS_MAILBOX: `smtp://${loopback}:${smtpPort}`,
      REDRESS_SNMP_PORT: '0',
      REDRESS_SNMP_COMMUNITIES: community,
      REDRESS_ALERTS_PORT: '0',
      REDRESS_ALERTS_TOKEN: token,
    };
    install = await startInstall({ demo: true, env });
    admin = install.admin;
  });
  afterAll(() => install?.stop());
  const visit = useBrowser(() => site ?? install);

  const faultSchema = (name) =>
    admin.schemas.create({
      name,
      fields: [field('Count', 'integer'), field('Details', 'character')],
    });

  it('shows what became of mail, and retries and discards what was kept', async () => {
    const send = (subject, text, more = {}) =>
      sendMail(smtpPort, { from: 'ada@example.org', to: 'ARSystem@a.example', subject, text, ...more });
    const order = (Schema) =>
      template({ Schema, Login: 'admin', Password: install.adminPassword }, { 2: 'ada', 8: '<img src=x> Toner' });
    const inReplyTo = await send('The <b>printer</b> jams', 'Since Monday.');
    await send('Re: the printer', 'It is the lower tray.', { inReplyTo, references: inReplyTo });
    await send('Out of office', 'Back in May.', { headers: { 'Auto-Submitted': 'auto-replied' } });
    await send('An order', order('Order'), { attachments: [{ filename: 'quote.txt', content: '12 euros' }] });
    await send('A wish', order('Wish'));

    const page = await visit('admin', '/admin/mail');
    const messages = page.getByRole('table', { name: 'Messages' });
    await sees(row(page.getByRole('table', { name: 'Mailboxes' }), 'Working').getByText('5 messages'));
    const ticket = await row(messages, 'The <b>printer</b> jams').getByRole('link').getAttribute('href');
    expect(await row(messages, 'Note').getByRole('link').getAttribute('href')).toBe(ticket);
    await sees(row(messages, 'Out of office').getByText('Not answered'));
    await inspect(page, 'mail');

    await page.getByRole('link', { name: '2 kept' }).click();
    await missing(row(messages, 'Out of office'));
    await button(messages, 'An order').click();
    const drawer = page.getByRole('dialog', { name: 'Message' });
    const content = await drawer.getByRole('group', { name: 'Content' }).textContent();
    expect(content).toContain('<img src=x> Toner');
    expect(content).not.toContain(install.adminPassword);
    const [saved] = await Promise.all([page.waitForEvent('download'), button(drawer, /^quote.txt/).click()]);
    expect(await readFile(await saved.path(), 'utf8')).toBe('12 euros');
    await inspect(page, 'mail-kept');
    await admin.schemas.create({ name: 'Order', fields: [field('Quote', 'attachment')] });
    await button(drawer, 'Retry').click();
    await sees(drawer.getByRole('link', { name: /^Order / }));
    await page.keyboard.press('Escape');

    await missing(row(messages, 'An order'));
    await page.getByRole('checkbox', { name: 'Choose A wish' }).check();
    await button(page, 'Discard 1 message').click();
    await button(page.getByRole('dialog', { name: 'Discard 1 message?' }), 'Discard').click();
    await sees(page.getByText('There is no such message'));
    await choose(page, 'Only this outcome', 'Discarded');
    await sees(row(messages, 'A wish'));
  });

  it('counts events, and makes a translation from one that matched none', async () => {
    await faultSchema('Outage');
    await install.addServiceUser('Events', [1]);
    const listeners = async () => (await admin.calls.getEventStatus({})).listeners;
    await eventually(listeners).toHaveLength(2);
    const ports = Object.fromEntries((await listeners()).map(({ kind, port }) => [kind, port]));
    const session = snmp.createSession(loopback, community, { version: snmp.Version2c, trapPort: ports.snmp });
    onTestFinished(() => session.close());
    const bindings = [{ oid: '1.3.6.1.2.1.2.2.1.2.4', type: snmp.ObjectType.OctetString, value: '<i>eth4</i>' }];
    const linkDown = () => promisify(session.trap).call(session, '1.3.6.1.6.3.1.1.5.3', bindings);
    const post = (secret) =>
      fetch(`http://${loopback}:${ports.alerts}/alerts`, {
        method: 'POST',
        headers: { authorization: `Bearer ${secret}` },
        body: JSON.stringify({ version: '4', alerts: [{ status: 'firing', labels: { alertname: 'Unwanted' } }] }),
      });
    const counts = async () => (await admin.calls.getEventStatus({})).counts;
    // It gives no value to a required field, so its entries are refused.
    const conditions = [{ part: 'name', patterns: ['Unwanted'] }];
    await admin.calls.createTranslation({
      translation: { name: 'Unfit', event: 'alert', schema: 'Outage', conditions },
    });
    expect([(await post(token)).status, (await post('another')).status]).toEqual([200, 401]);
    await linkDown();
    await eventually(counts).toMatchObject({ unmatched: 1, refused: 1, failed: 1 });

    const page = await visit('admin', '/admin/events');
    const recent = page.getByRole('table', { name: 'Recent events' });
    await sees(row(recent, 'Unmatched').getByText('<i>eth4</i>'));
    await button(recent, /^Make a translation from linkDown/).click();
    await choose(page, 'In the schema', 'Outage');
    await button(page, /^Add \d required field/).click();
    await sees(row(page.getByRole('table', { name: 'The new entry' }), `linkDown on ${loopback}`));
    await choose(page, 'Count the events in', 'Count');
    await button(page, 'Save').click();
    await page.waitForURL('**/translations/linkDown');

    await linkDown();
    await eventually(counts).toMatchObject({ created: 1 });
    await linkDown();
    await page.getByRole('link', { name: 'Events', exact: true }).click();
    await sees(row(recent, 'Repeat').getByRole('link', { name: /^Outage / }));
    await sees(page.getByRole('group', { name: 'Received' }).getByText('5', { exact: true }));
    await sees(page.getByRole('group', { name: 'Failed' }).and(page.locator('[data-alarming]')));
    await inspect(page, 'events');
    await page.getByRole('tab', { name: 'Listeners' }).click();
    await sees(page.getByText(`UDP at ${loopback}:${ports.snmp}`));
    const receiver = await page.getByRole('group', { name: 'the lines for Alertmanager' }).textContent();
    expect(receiver).toContain(`http://${loopback}:${ports.alerts}/alerts`);
    expect(await page.content()).not.toMatch(new RegExp(`${token}|${community}`));
    await inspect(page, 'events-listeners');

    await page.getByRole('tab', { name: 'Activity' }).click();
    await choose(page, 'Only this outcome', 'Failed');
    await missing(row(recent, 'linkDown'));
    await button(recent, /^Try Unwanted/).click();
    await sees(row(page, 'Unfit').getByText('Takes the sample'));
    await button(page, 'Take from').click();
    await page.getByRole('menuitem', { name: /^linkDown/ }).click();
    await sees(row(page, 'linkDown').getByText('Takes the sample'));
    expect(await input(page, 'Value of binding 1').inputValue()).toBe('<i>eth4</i>');
  });

  it('says how to set up the daemons where they do not run', async () => {
    const { REDRESS_ENTRY_SERVERS, REDRESS_ADMIN_SERVERS } = install.servers;
    const { http } = await install.startService('gateway', { REDRESS_ENTRY_SERVERS, REDRESS_ADMIN_SERVERS });
    site = { http, adminPassword: install.adminPassword };
    onTestFinished(() => (site = undefined));

    const page = await visit('admin', '/admin/mail');
    await sees(page.getByText('REDRESS_MAILBOX='));
    await inspect(page, 'mail-setup');
    await page.getByRole('link', { name: 'Events', exact: true }).click();
    await sees(page.getByText('REDRESS_SNMP_PORT='));
    await inspect(page, 'events-setup');
  });

  it('tries a sample against an unsaved translation, and orders the list', async () => {
    await faultSchema('Alarm');
    const ignoring = (name, part, pattern) =>
      admin.calls.createTranslation({
        translation: { name, event: 'alert', action: 'ignore', conditions: [{ part, patterns: [pattern] }] },
      });
    await ignoring('Heartbeat', 'name', 'Watchdog');
    await ignoring('Laboratory', 'label.instance', 'lab*');

    const page = await visit('admin', '/admin/new/translations');
    const trial = page.getByRole('region', { name: /^Try a sample/ });
    const verdict = (hasText) => sees(trial.getByRole('status').filter({ hasText }));
    await input(page, 'Name').fill('Storage');
    await choose(page, 'The event is', 'An alert from Alertmanager');
    await verdict('Choose a schema to see the entry.');
    await button(page, 'Add a condition').click();
    await page.getByRole('option', { name: /^label.severity/ }).click();
    await button(page, 'Save').click();
    await sees(page.getByText('Give condition 1 a part and a pattern'));
    await combobox(page, 'Patterns of condition 1').fill('warn*');
    await page.keyboard.press('Enter');
    await verdict('label.severity is "critical", which does not match "warn*".');
    await page.keyboard.type('crit*');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Escape');

    await choose(page, 'In the schema', 'Alarm');
    await button(page, /^Add \d required field/).click();
    const made = trial.getByRole('table', { name: 'The new entry' });
    await sees(row(made, 'The disk of db1 is 95% full'));
    await button(page, 'Add a repeat field').click();
    await page.getByRole('option', { name: 'Details', exact: true }).click();
    await input(page, 'Value of repeat field 1').pressSequentially('<b>On</b> $label.inst');
    await page.getByRole('option', { name: /^\$label.instance\$/ }).click();
    await sees(row(trial.getByRole('table', { name: 'A repeat sets' }), '<b>On</b> db1:9100'));
    await choose(page, 'Count the events in', 'Count');
    await sees(trial.getByText('name is "DiskFull", which does not match "Watchdog".'));
    await choose(page, 'Action', 'Ignore the event');
    await verdict('It ignores the event.');
    await choose(page, 'Action', 'Make an entry');
    await verdict('It makes an entry in Alarm');
    await inspect(page, 'translation');

    await button(page, 'Take from').click();
    await page.getByRole('menuitem', { name: /webhook/ }).click();
    const labels = { alertname: 'RaidDegraded', severity: 'critical', instance: 'lab3' };
    await input(page, 'The body of a webhook').fill(JSON.stringify({ alerts: [{ status: 'firing', labels }] }));
    await button(page, 'Use RaidDegraded').click();
    await verdict('Laboratory comes earlier, and takes the event.');
    await button(page, 'Save').click();
    await page.waitForURL('**/translations/Storage');
    expect((await admin.calls.getTranslation({ name: 'Storage' })).translation).toMatchObject({
      conditions: [{ part: 'label.severity', patterns: ['warn*', 'crit*'] }],
      countField: expect.any(Number),
      repeatValues: [{ template: '<b>On</b> $label.instance$' }],
    });
    await page.getByRole('tab', { name: 'History' }).click();
    await sees(page.getByRole('tabpanel').getByText('Storage'));

    await page.getByRole('navigation', { name: 'Breadcrumb' }).getByRole('link').click();
    const list = page.getByRole('table', { name: 'Translations' });
    const taker = (name) => sees(row(list, name).getByText('Takes the sample'));
    await taker('Laboratory');
    await button(page, 'Move Storage up').click();
    await taker('Storage');
    const names = await list.getByRole('link').allTextContents();
    const ours = ['Heartbeat', 'Storage', 'Laboratory'];
    expect(names.filter((name) => ours.includes(name))).toEqual(ours);
    await inspect(page, 'translations');
    await page.getByRole('switch', { name: 'Storage is enabled' }).press('Space');
    await taker('Laboratory');
    await sees(row(list, 'Storage').getByText('It is disabled.'));
  });
});
