import { randomBytes } from 'node:crypto';
import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Events1797838100000 implements MigrationInterface {
  readonly name = 'Events1797838100000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.event_steps (
        position bigserial PRIMARY KEY, id uuid NOT NULL, key text NOT NULL, login text NOT NULL,
        translation_id integer NOT NULL, count bigint NOT NULL, first jsonb NOT NULL, last jsonb NOT NULL,
        taken timestamptz, attempt jsonb, due timestamptz NOT NULL, obstacle text);
      CREATE INDEX event_steps_key ON redress.event_steps (key, position);
      CREATE TABLE redress.event_keys (
        key text PRIMARY KEY, entry_id text NOT NULL, translation_id integer NOT NULL, written timestamptz NOT NULL);
      CREATE TABLE redress.event_counts (name text PRIMARY KEY, count bigint NOT NULL);
      CREATE TABLE redress.event_recent (position bigserial PRIMARY KEY, outcome text NOT NULL, body jsonb NOT NULL);
      CREATE TABLE redress.event_replicas (
        id uuid PRIMARY KEY, login text NOT NULL, listeners jsonb NOT NULL, batch bigint NOT NULL,
        seen timestamptz NOT NULL);
      CREATE TABLE redress.event_engine (id text PRIMARY KEY)
    `);
    // RFC 3411's form for octets of one's own choice, under no enterprise's number.
    await runner.query('INSERT INTO redress.event_engine VALUES ($1)', [
      `8000000005${randomBytes(12).toString('hex')}`,
    ]);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE redress.event_steps, redress.event_keys, redress.event_counts, redress.event_recent,
        redress.event_replicas, redress.event_engine
    `);
  }
}
