import { expect, it } from 'vitest';
import { createLogger } from './logger.js';

it('logs JSON with no password or token in it', () => {
  const lines = [];
  const logger = createLogger('sample', 'info', { write: (line) => lines.push(line) });
  const cause = new Error('Cannot reach postgresql://redress:hunter2@db/redress');
  const err = Object.assign(new Error('Failed', { cause }), { code: '08006', client: { connection: 'hunter2' } });

  logger.error({ err, token: 'hunter2', request: { login: 'ann', password: 'hunter2' } }, 'At redis://:hunter2@cache');

  expect(JSON.parse(lines[0])).toMatchObject({ level: 'error', err: { code: '08006' }, request: { login: 'ann' } });
  expect(lines[0]).not.toContain('hunter2');
});
