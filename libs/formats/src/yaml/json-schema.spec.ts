import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { yamlJsonSchema } from './json-schema.js';

const published = new URL('../../../../docs/definitions.schema.json', import.meta.url).pathname;

it('is published as it is now (run this test with --update to write it)', async () => {
  const text = await format(JSON.stringify(yamlJsonSchema()), { ...(await resolveConfig(published)), parser: 'json' });
  await expect(text).toMatchFileSnapshot(decodeURIComponent(published));
});
