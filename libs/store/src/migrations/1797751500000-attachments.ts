import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Attachments1797751500000 implements MigrationInterface {
  readonly name = 'Attachments1797751500000';

  // Most files are compressed already, so trying again would only cost time.
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.attachments (
        id uuid PRIMARY KEY, login text NOT NULL, name text NOT NULL, bytes integer, due timestamptz);
      CREATE INDEX attachments_due ON redress.attachments (due) WHERE due IS NOT NULL;

      CREATE TABLE redress.attachment_chunks (
        content_id uuid, position integer, content bytea NOT NULL, PRIMARY KEY (content_id, position));
      ALTER TABLE redress.attachment_chunks ALTER content SET STORAGE EXTERNAL;

      CREATE TABLE redress.attachment_uses (
        schema_id integer, entry_id text, field_id integer, content_id uuid NOT NULL,
        PRIMARY KEY (schema_id, entry_id, field_id));
      CREATE INDEX attachment_uses_content ON redress.attachment_uses (content_id);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE redress.attachments, redress.attachment_chunks, redress.attachment_uses');
  }
}
