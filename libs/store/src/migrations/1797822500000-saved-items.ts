import type { MigrationInterface, QueryRunner } from 'typeorm';

export class SavedItems1797822500000 implements MigrationInterface {
  readonly name = 'SavedItems1797822500000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.saved_items (
        owner text, kind text, schema_id integer, name text,
        groups integer[] NOT NULL, content text NOT NULL, version integer NOT NULL, modified timestamptz NOT NULL,
        PRIMARY KEY (owner, kind, schema_id, name));
      CREATE INDEX saved_items_shared ON redress.saved_items (kind, schema_id) WHERE groups <> '{}';
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE redress.saved_items');
  }
}
