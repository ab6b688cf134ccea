import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';
import { choices, field, newSchema } from '../support/definitions.js';

describe.skipIf(noBrowser)('macros in the browser', () => {
  let install, admin, schema;
  const raise = () =>
    [
      '# Raises the open tickets about one thing, and lists them.',
      'parameter word\n  prompt: What are they about?\n  default: printer',
      `query ${schema}\n  where: 'Short Description' LIKE "%$word$%"`,
      'modify-all\n  set Level = High\n  set Log = Raised by $USER$, as it is about $word$',
      'report\n  columns: Short Description, Level\n  group: Level',
    ].join('\n\n');
  const raised = () => admin.entries.count(schema, `'Level' = "High"`);

  beforeAll(async () => {
    install = await startInstall();
    ({ admin } = install);
    schema = await newSchema(admin, [
      field('Level', 'selection', { type: choices('Low', 'High') }),
      field('Log', 'diary'),
    ]);
    for (const about of ['The printer jams', 'No paper in the printer', 'The mail is slow'])
      await admin.entries.create(schema, { 'Short Description': about, Level: 'Low' });
    await admin.savedItems.save({ kind: 'macro', name: 'Raise', content: raise() });
  });
  afterAll(() => install?.stop());
  const visit = useBrowser(() => install);

  it('offers the run that a link asks for, writes only after a click, and ends at the report', async () => {
    const page = await visit('admin', '/macros/Raise?run=1&p.word=mail');
    const dialog = page.getByRole('dialog');
    expect(await dialog.getByLabel('What are they about?').inputValue()).toBe('mail');
    await inspect(page, 'macro-run');
    expect(await raised()).toBe(0);

    await dialog.getByRole('button', { name: 'Run' }).click();
    await page.waitForURL(/\/report\?/);
    await sees(page.getByText('Modified 1 entry'));
    expect(await raised()).toBe(1);
  });

  it('records a search, makes a parameter of a value, saves, shares and runs', async () => {
    const page = await visit('admin', '/macros');
    await page.getByRole('button', { name: 'Record' }).click();
    await page.goto(`/schemas/${schema}?q=${encodeURIComponent(`'Level' = "Low"`)}`);
    await sees(page.getByText('The printer jams'));
    await page.getByRole('search').getByRole('textbox', { name: 'Query' }).press('Enter');
    await page.getByRole('button', { name: 'Stop recording: 1 step' }).click();

    await page.getByRole('textbox', { name: 'Name' }).fill('Note the low ones');
    await page.getByRole('button', { name: 'Add a step' }).click();
    await page.getByRole('menuitem', { name: /Modify all/ }).click();
    await page.getByRole('button', { name: 'Save' }).click();
    await sees(page.getByText('It sets no field.'));
    await page.getByRole('button', { name: 'Add a value' }).click();
    await page.getByRole('combobox', { name: 'Field 1' }).click();
    await page.getByRole('option', { name: 'Log', exact: true }).click();
    await page.getByRole('textbox', { name: 'Value of Log' }).fill('Looked at');
    await page.getByRole('button', { name: 'Choices for: Value of Log' }).click();
    await page.getByRole('menuitem', { name: 'Ask for it at each run' }).click();
    await page.getByRole('button', { name: 'Save' }).click();
    await page.waitForURL(/\/macros\/Note/);
    await sees(page.getByRole('heading', { name: 'Note the low ones' }));
    await inspect(page, 'macro');

    await page.getByRole('link', { name: 'Macros' }).first().click();
    await page.getByRole('button', { name: 'More for Note the low ones' }).click();
    await page.getByRole('menuitem', { name: 'Share' }).click();
    await page.getByRole('combobox', { name: 'Groups' }).fill('Publ');
    await page.getByRole('option', { name: 'Public' }).click();
    await page.getByText('Share "Note the low ones"').click();
    await page.getByRole('button', { name: 'Save' }).click();
    await sees(page.getByText('Shared', { exact: true }));
    await inspect(page, 'macros');
    expect(await admin.savedItems.get({ kind: 'macro', name: 'Note the low ones' })).toMatchObject({
      groups: [0],
      content: expect.stringMatching(/default: Looked at.*where: 'Level' = "Low".*set Log = \$log\$/s),
    });

    await page.getByRole('button', { name: 'Run Note the low ones' }).click();
    await page.getByRole('textbox', { name: 'Log' }).fill('<b>Seen</b>');
    await page.keyboard.press('Enter');
    await sees(page.getByRole('button', { name: 'Done' }));
    // Enter again closes it, and adds no second note.
    await page.getByRole('textbox', { name: 'Log' }).press('Enter');
    await missing(page.getByRole('dialog'));
    expect(await admin.entries.count(schema, `'Log' LIKE "%<b>Seen</b>%"`)).toBe(3 - (await raised()));
  });

  it('names the line of a fault in the text, and keeps what was typed', async () => {
    const page = await visit('admin', '/macros/Raise');
    await sees(page.getByRole('region', { name: 'Step 3' }).getByRole('combobox', { name: 'Field of grouping 1' }));
    await page.getByRole('tab', { name: 'Text' }).click();
    await page.getByLabel('The macro as text').fill(raise().replace('$USER$', '$usr$'));
    await sees(page.getByText(/line 12\. There is no parameter or keyword "usr"/));
    await inspect(page, 'macro-text');
    await page.getByRole('link', { name: 'Home' }).click();
    await sees(page.getByText('Leave without saving?'));
  });
});
