import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { productVersion } from './version.js';

it('is the version of the package', () => {
  expect(productVersion).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
});
