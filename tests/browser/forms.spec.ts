import { readFile } from 'node:fs/promises';
import { passwordOf, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';
import { sql } from '../support/database.js';
import { loadYaml } from '../support/yaml.js';

const markup = '<img src=x onerror=alert(1)><b>bold</b>';
const input = (page, name) => page.getByRole('textbox', { name, exact: true });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const option = (page, name) => page.getByRole('option', { name, exact: true });
const holds = (page, name, text) => expect.poll(() => input(page, name).inputValue()).toBe(text);
const file = (name, content) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
const idIn = (page) => page.url().match(/entries\/(\d+)/)[1];

async function fill(page, texts) {
  for (const [name, text] of Object.entries(texts)) await input(page, name).fill(text);
}

async function fromMenu(page, name) {
  await button(page, 'More actions').click();
  await page.getByRole('menuitem', { name }).click();
}

async function save(page) {
  await button(page, 'Save').click();
  await missing(page.getByText('unsaved change'));
}

const link = (name, executeOn, then, rest = {}) =>
  JSON.stringify({ activeLink: name, schemas: 'Order', groups: ['Public'], executeOn, then, ...rest });
const onButton = (buttonField, ...then) => link(buttonField, ['button'], then, { buttonField });
const traced = [
  ...['windowOpen', 'setDefault', 'copyToNew', 'loaded', 'display', 'interval', 'submit', 'modify', 'afterModify'],
  ...['gainFocus', 'menuOpen', 'menuChoice', 'loseFocus'],
];
const links = [
  ...traced.map((event) =>
    link(`Trace ${event}`, [event], [{ setFields: { Trail: `$Trail$ + " ${event}"` } }], { focusField: 'Part' }),
  ),
  ...['afterSubmit', 'undisplay', 'windowClose'].map((event) =>
    link(`Tell ${event}`, [event], [{ message: `${event} of $Request ID$` }]),
  ),
  link('Refuse', ['submit'], [{ message: 'Say why', type: 'error' }], { if: `'Reason' = $NULL$`, order: 0 }),
  link('Look up', ['return'], [{ setFields: { Left: `LOOKUP("Part", 'Stock', 'Maker' = $Maker$, IF MANY PICK)` } }], {
    focusField: 'Maker',
  }),
  link('Take the row', ['menuChoice'], [{ setFields: { Part: '$Part Name$', Left: '$In Stock$' } }], {
    focusField: 'Parts',
  }),
  onButton('Why', { openWindow: 'Ask', inputs: { Question: '$Title$' }, outputs: { Reason: '$Answer$' } }),
  onButton(
    'Lock',
    { changeField: 'Maker', access: 'readOnly', label: 'Locked maker' },
    { changeField: 'Left', hidden: true },
    { changeField: 'Title', focus: true },
  ),
  onButton('Reorder', { openWindow: 'Part', mode: 'submit', inputs: { Name: '$Part$', Stock: 50 } }),
  onButton('Finish', { setFields: { Reason: 'Finished' } }, { commit: true }, { closeWindow: 'this' }),
  link('Show the bolt', ['button'], [{ openWindow: 'Part', mode: 'display', where: `'Name' = "Bolt"` }]),
  link('Find parts', ['button'], [{ openWindow: 'Part', mode: 'search', inputs: { Maker: 'Other' } }]),
  link('Count parts', ['button'], [{ openWindow: 'Part', mode: 'report', where: `'Maker' = "Acme"` }]),
  link(
    'Stock up',
    ['button'],
    [
      { macro: 'Stock up', text: 'parameter name\nsubmit Part\n set Name = $name$', parameters: { name: '$Title$' } },
      { setFields: { Reason: 'Stocked' } },
    ],
  ),
  link('Count on leaving', ['loseFocus'], [{ setFields: { Count: `LOOKUP("Part", 'Stock', 'Name' = $Serial$)` } }], {
    schemas: 'Sample',
    focusField: 'Serial',
    if: `'Serial' = "Bolt"`,
  }),
];

describe.skipIf(noBrowser)('forms in the browser', () => {
  let install, admin, bob;
  beforeAll(async () => {
    install = await startInstall();
    ({ admin } = install);
    await install.addGroup('Porters', 100);
    await install.addUser('ann');
    bob = await install.addUser('bob');
    const tracking = onButton('Track', { runProcess: `${install.http}/healthz?order=$Title$` });
    await loadYaml(admin, [await readFile('tests/browser/forms.yaml', 'utf8'), ...links, tracking]);
    await admin.entries.create('Part', { Name: 'Bolt', Maker: 'Acme', Stock: 7 });
    await admin.entries.create('Part', { Name: 'Nut', Maker: 'Acme', Stock: 9 });
    await admin.entries.create('Part', { Name: 'Gear', Maker: 'Other', Stock: 1 });
  });
  afterAll(() => install?.stop());
  const visit = useBrowser(() => install);

  const newSample = async (values = {}) =>
    (await bob.entries.create('Sample', { Title: 'Crate', Serial: 'S1', Count: 1, ...values })).id;
  const valuesOf = async (schema, id) => (await admin.entries.get(schema, id)).values;

  it('takes every type of field there and back, and shows markup as text', async () => {
    const page = await visit('ann', '/schemas/Sample/new', { timezoneId: 'Asia/Tokyo' });
    await fill(page, { Title: markup, Count: '11', Ratio: '0.125', Weight: '1.5', Price: '9.9 eur', Log: markup });
    await fill(page, { '<em>Details</em>': `${markup}\nmore`, Starts: '2031-03-04 09:30', Alarm: '6:15 pm' });
    await page.getByLabel('Secret', { exact: true }).fill('hush');
    expect(await page.getByText('Cost').count()).toBe(0);
    expect(await page.getByRole('group', { name: 'Rating' }).innerText()).toBe('3');

    await button(page, 'Menu of Town').click();
    await option(page, 'Norway').click();
    await option(page, 'Bergen').click();
    await input(page, 'Route').press('ArrowDown');
    await page.getByLabel('Search the menu').fill('osl');
    await sees(option(page, 'Norway › Oslo'));
    await page.keyboard.press('Enter');
    await holds(page, 'Route', 'Oslo');
    await button(page, 'Menu of Route').click();
    await option(page, '<b>Mars</b>').click();
    await page.getByRole('combobox', { name: 'Size' }).click();
    await option(page, '<s>Huge</s>').click();
    await page.getByRole('radio', { name: 'Blue' }).check();
    await page.getByRole('checkbox', { name: 'Handle with care' }).check();
    await page.getByRole('combobox', { name: 'Assignee Group' }).fill('Port');
    await option(page, 'Porters').click();
    await input(page, 'Day').fill('2031-03-01');
    await button(page, 'Calendar for Day').click();
    await button(page, '15 March 2031').click();

    const chooser = page.locator('input[type=file]');
    await chooser.setInputFiles(file('large.txt', 'x'.repeat(1001)));
    await sees(page.getByText('larger than the limit'));
    await chooser.setInputFiles(file('<img src=x>.txt', 'picture'));
    await sees(button(page, 'Remove <img src=x>.txt'));

    await button(page, 'Submit').click();
    await sees(page.getByText('is above the maximum of 10'));
    await sees(page.getByRole('tab', { name: 'Shipping 1 error' }));
    await sees(input(page, 'Count').and(page.locator(':focus')));
    await inspect(page, 'submit-refused');
    await input(page, 'Count').fill('10');
    await button(page, 'Submit').click();
    await sees(input(page, 'Serial').and(page.locator(':focus')));
    await page.keyboard.type('S9');
    await page.keyboard.press('Control+s');

    await sees(page.getByRole('heading', { name: markup }));
    await sees(page.getByText(`Took ${markup}`));
    await sees(page.getByRole('region', { name: 'Timeline' }).getByText(markup));
    expect(await page.locator('main, .mantine-Notifications-root').locator('img, em, u, s, q').count()).toBe(0);
    const id = idIn(page);
    expect(await valuesOf('Sample', id)).toMatchObject({
      ...{ Title: markup, Count: 10, Ratio: 0.125, Weight: '1.50', Price: { amount: '9.90', code: 'EUR' } },
      ...{ Details: `${markup}\nmore`, Secret: 'hush', Town: 'Bergen', Route: 'Oslo <i>red</i>', Rating: 3 },
      ...{ Size: '<s>Huge</s>', Colour: 'Blue', Fragile: 'Handle with care', 'Assignee Group': '100;' },
      ...{ Starts: new Date('2031-03-04T00:30:00Z'), Day: '2031-03-15', Alarm: '18:15:00' },
      ...{ Log: [{ user: 'ann', text: markup }], Photo: { name: '<img src=x>.txt', bytes: 7 } },
    });
    expect(await input(page, 'Starts').inputValue()).toMatch(/2031.* 0?9:30/);
    await inspect(page, 'entry');

    const downloading = page.waitForEvent('download');
    await page.getByRole('link', { name: '<img src=x>.txt' }).click();
    expect(await readFile(await (await downloading).path(), 'utf8')).toBe('picture');
    await chooser.setInputFiles(file('second.txt', 'two'));
    await sees(button(page, 'Remove second.txt'));
    await input(page, 'Ratio').fill('');
    await save(page);
    expect(await valuesOf('Sample', id)).toMatchObject({ Photo: { name: 'second.txt' }, Ratio: null, Count: 10 });
    await button(page, 'Remove second.txt').click();
    await save(page);
    expect(await valuesOf('Sample', id)).toMatchObject({ Photo: null });
  });

  it('keeps typing and own defaults, and makes one entry of a submit whose answer was lost', async () => {
    const page = await visit('bob', '/schemas/Sample/new');
    page.on('dialog', (dialog) => dialog.accept());
    await fill(page, { Town: 'Molde' });
    await fromMenu(page, 'Save as my defaults');
    await sees(page.getByText('New entries will start with these values'));
    await fill(page, { Title: 'Only once' });
    await page.getByLabel('Secret', { exact: true }).fill('hush');
    expect(await page.evaluate('JSON.stringify(sessionStorage)')).not.toContain('hush');
    await page.getByRole('combobox', { name: 'View' }).click();
    await option(page, 'Brief').click();
    await page.reload();
    await holds(page, 'Title', 'Only once');
    expect(await input(page, 'Town').count()).toBe(0);
    await page.getByRole('link', { name: 'Home' }).first().click();
    await button(page, 'Cancel').click();

    await fill(page, { Serial: 'S2' });
    await page.route('**/CreateEntry', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await button(page, 'Submit and add another').click();
    await sees(page.getByText('The server cannot be reached'));
    await button(page, 'Submit and add another').click();
    await holds(page, 'Title', '');
    expect(await admin.entries.count('Sample', `'Title' = "Only once" AND 'Town' = "Molde"`)).toBe(1);

    await page.goto('/schemas/Sample/new');
    await holds(page, 'Town', 'Molde');
    await fromMenu(page, 'Forget my defaults');
    await holds(page, 'Town', '');

    const content = JSON.stringify({ sections: [{ title: 'Just mine', rows: [[[8, 12]]] }], toolbar: [] });
    await admin.savedItems.save({ kind: 'view', schema: 'Sample', name: 'own', content });
    await sees((await visit('admin', '/schemas/Sample/new')).getByRole('heading', { name: 'Just mine' }));
  });

  it('lets two users edit one entry, through a conflict, an expired login and its deletion', async () => {
    const id = await newSample();
    const [ann, other] = await Promise.all(['ann', 'bob'].map((it) => visit(it, `/schemas/Sample/entries/${id}`)));
    await fill(ann, { Title: 'Crate of Ann', Count: '2', Town: 'Oslo', Log: 'A note of Ann' });
    await fill(other, { Title: 'Crate of Bob', Count: '3', Weight: '4', Log: 'A note of Bob' });
    await save(other);

    await holds(ann, 'Weight', '4.00');
    await sees(ann.getByText('bob changed Title, Count, Weight, and Log'));
    await sees(ann.getByText('A note of Bob'));
    await button(ann, 'Save').click();
    await ann.getByRole('radiogroup', { name: 'Count' }).getByRole('radio', { name: 'Theirs 3' }).click();
    await sees(ann.getByRole('radio', { name: 'Theirs Crate of Bob' }));
    await inspect(ann, 'conflict');
    await button(ann, 'Save these').click();
    await holds(other, 'Town', 'Oslo');
    expect(await valuesOf('Sample', id)).toMatchObject({
      ...{ Title: 'Crate of Ann', Count: 3, Weight: '4.00' },
      Log: [{ text: 'A note of Bob' }, { text: 'A note of Ann' }],
    });

    await fill(ann, { Route: 'By sea' });
    await sql(install, `DELETE FROM redress.sessions WHERE login = 'ann'`);
    await ann.keyboard.press('Control+s');
    const login = ann.getByRole('dialog', { name: 'Your login has expired' });
    await login.getByLabel('Password', { exact: true }).fill(passwordOf('ann'));
    await ann.keyboard.press('Enter');
    await holds(other, 'Route', 'By sea');

    await fill(other, { Title: 'Too late' });
    const chief = await visit('admin', `/schemas/Sample/entries/${id}`);
    await fromMenu(chief, 'Delete');
    await button(chief, 'Delete').click();
    await sees(other.getByText('This entry has been deleted'));
    await holds(other, 'Title', 'Too late');
  });

  it('saves only after its links, guards an upload, and keeps typing through a logout in another tab', async () => {
    const id = await newSample();
    const page = await visit('ann', `/schemas/Sample/entries/${id}?view=Brief`);
    await fill(page, { Serial: 'Bolt' });
    await page.keyboard.press('Control+s');
    await sees(page.getByText('Saved', { exact: true }));
    expect(await valuesOf('Sample', id)).toMatchObject({ Serial: 'Bolt', Count: 7 });

    await page.goto(`/schemas/Sample/entries/${id}`);
    const held = new Promise((hold) => page.route('**/UploadAttachment', hold, { times: 1 }));
    const dataTransfer = await page.evaluateHandle(
      `{ const it = new DataTransfer(); it.items.add(new File(['drop'], 'dropped.txt')); it }`,
    );
    await page.getByRole('group', { name: 'Photo' }).dispatchEvent('drop', { dataTransfer });
    await page.getByRole('link', { name: 'Home' }).first().click();
    await sees(page.getByText('Leave without saving?'));
    await button(page, 'Cancel').click();
    await (await held).continue();
    await sees(button(page, 'Remove dropped.txt'));

    await fill(page, { Log: 'Half a note' });
    const other = await page.context().newPage();
    await other.goto('/inbox');
    await button(other, 'Account of ann').click();
    await other.getByRole('menuitem', { name: 'Log out' }).click();
    const login = page.getByRole('dialog', { name: 'Your login has expired' });
    await login.getByLabel('Password', { exact: true }).fill(passwordOf('ann'));
    await page.keyboard.press('Enter');
    await missing(login);
    await save(page);
    expect(await valuesOf('Sample', id)).toMatchObject({
      Photo: { name: 'dropped.txt' },
      Log: [{ text: 'Half a note' }],
    });
  });

  it('shows the latest change of a long history', async () => {
    const id = await newSample();
    for (let count = 1; count <= 201; count++) await bob.entries.set('Sample', id, { Town: `Town ${count}` });
    const page = await visit('ann', `/schemas/Sample/entries/${id}`);
    const timeline = page.getByRole('region', { name: 'Timeline' });
    await sees(timeline.getByText('Town 201'));
    await bob.entries.set('Sample', id, { Town: 'Last town' });
    await sees(timeline.getByText('Last town'));
    await button(page, 'Show 163 earlier events').click();
    await expect.poll(() => timeline.getByRole('listitem').count()).toBe(203);
  });

  it('records a submit, a modify and a report, and has links run a macro and open a search and a report', async () => {
    const page = await visit('ann', '/macros');
    await button(page, 'Record').click();
    await page.goto('/schemas/Order/new');
    await fill(page, { Title: 'Washer', Reason: 'Lost' });
    await button(page, 'Submit').click();
    await sees(page.getByRole('region', { name: 'Timeline' }));
    await button(page, 'Stock up').click();
    await holds(page, 'Reason', 'Stocked');
    expect(await admin.entries.count('Part', `'Name' = "Washer"`)).toBe(1);
    await save(page);

    await button(page, 'Find parts').click();
    await sees(page.getByRole('link', { name: 'Gear' }));
    await sees(page.getByText('1 entry', { exact: true }));
    await page.goBack();
    await button(page, 'Count parts').click();
    await sees(page.getByText(`2 entries of Part where 'Maker' = "Acme"`));
    await button(page, 'Stop recording: 4 steps').click();
    await page.getByRole('tab', { name: 'Text' }).click();
    expect(await page.getByLabel('The macro as text').inputValue()).toMatch(
      /submit Order.*Title = Washer.*modify Order.*\$LASTID\$.*Reason = Stocked.*query Part.*"Acme".*report/s,
    );
  });

  it('merges a refused save on a join, polls it, and submits to a display-only schema', async () => {
    const id = await newSample({ Serial: 'Gear' });
    const [{ id: joined }] = (await bob.entries.list('Sample with part', { where: `'Stock' = 1` })).entries;
    const page = await visit('ann', '/healthz');
    await page.clock.install();
    await page.goto(`/schemas/Sample with part/entries/${encodeURIComponent(joined)}`);
    await fill(page, { Stock: '2' });
    await bob.entries.set('Sample', id, { Title: 'Renamed' });
    await save(page);
    await holds(page, 'Title', 'Renamed');
    expect(await valuesOf('Sample with part', joined)).toMatchObject({ Stock: 2, Title: 'Renamed' });
    await bob.entries.set('Sample', id, { Title: 'Polled' });
    await page.clock.fastForward(15_000);
    await holds(page, 'Title', 'Polled');

    await page.goto('/schemas/Ask/new');
    await fill(page, { Answer: 'Spring' });
    await button(page, 'Submit').click();
    await sees(button(page, 'Submit another'));
    expect(await admin.entries.count('Part', `'Name' = "Spring"`)).toBe(1);
  });

  it('fires the events of a form, in order', async () => {
    const page = await visit('ann', '/healthz');
    await page.clock.install();
    await page.goto('/schemas/Order/new');
    const trail = (events) =>
      expect.poll(async () => (await page.getByRole('group', { name: 'Trail' }).innerText()).trim()).toBe(events);
    await fill(page, { Title: 'First', Maker: 'Acme' });
    await input(page, 'Part').press('ArrowDown');
    await sees(option(page, 'Bolt'));
    expect(await option(page, 'Gear').count()).toBe(0);
    await option(page, 'Nut').click();
    await button(page, 'Submit').click();
    await sees(page.getByRole('alert').getByText('Say why'));
    await fill(page, { Reason: 'Worn' });
    await page.clock.fastForward(60_000);
    await trail('windowOpen setDefault loaded gainFocus menuOpen menuChoice loseFocus interval');

    await button(page, 'Submit').click();
    await trail('windowOpen display loaded');
    await sees(page.getByText(`afterSubmit of ${idIn(page)}`));
    await sees(page.getByText(`windowClose of ${idIn(page)}`));
    await fill(page, { Title: 'Second' });
    await save(page);
    await trail('windowOpen display loaded modify afterModify');

    await page.clock.fastForward(10_000);
    await fromMenu(page, 'Copy to new');
    await sees(page.getByText('undisplay of'));
    await holds(page, 'Title', 'Second');
    await sees(page.getByText('windowOpen copyToNew loaded'));
  });

  it('carries out the actions of links', async () => {
    const { id } = await bob.entries.create('Order', { Title: 'A&B' });
    const page = await visit('ann', `/schemas/Order/entries/${id}`);
    await input(page, 'Maker').fill('Acme');
    await page.keyboard.press('Enter');
    await sees(option(page, 'Nut'));
    await inspect(page, 'pick-list');
    await page.getByLabel('Search the matches').fill('nu');
    await page.keyboard.press('Enter');
    await holds(page, 'Left', '9');
    await page.getByRole('gridcell', { name: 'Bolt' }).click();
    await holds(page, 'Part', 'Bolt');
    await holds(page, 'Left', '7');

    await button(page, 'Why').click();
    await holds(page, 'Question', 'A&B');
    await fill(page, { Answer: 'Not this' });
    await page.keyboard.press('Escape');
    await button(page, 'Why').click();
    await fill(page, { Answer: 'Rusty' });
    await inspect(page, 'dialog');
    expect(await input(page, 'Reason').inputValue()).toBe('');
    await button(page, 'OK').click();
    await holds(page, 'Reason', 'Rusty');

    await button(page, 'Lock').click();
    await sees(page.getByRole('group', { name: 'Locked maker' }).getByText('Acme'));
    await sees(input(page, 'Title').and(page.locator(':focus')));
    expect(await input(page, 'Left').count()).toBe(0);
    await inspect(page, 'order');

    const opening = page.context().waitForEvent('page');
    await button(page, 'Track').click();
    const tab = await opening;
    await tab.waitForURL('**/healthz?order=A%26B');
    expect(await tab.evaluate('opener')).toBeNull();
    await tab.close();

    await button(page, 'Finish').click();
    await page.waitForURL('**/schemas/Order');
    expect(await valuesOf('Order', id)).toMatchObject({ Part: 'Bolt', Left: 7, Reason: 'Finished' });

    await page.goBack();
    await button(page, 'Reorder').click();
    await holds(page, 'Name', 'Bolt');
    await holds(page, 'Stock', '50');
    await page.goBack();
    await button(page, 'Discard changes').click();
    await button(page, 'Show the bolt').click();
    await sees(page.getByRole('group', { name: 'Stock' }).getByText('7'));
    await page.goBack();
    await page.getByRole('gridcell', { name: 'Nut' }).click();
    await button(page, 'Discard').click();
    await button(page, 'Discard changes').click();
    await page.getByRole('row', { name: 'Nut' }).press('Enter');
    await sees(page.getByRole('heading', { name: 'Nut' }));
  });
});
