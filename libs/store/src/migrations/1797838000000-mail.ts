import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Mail1797838000000 implements MigrationInterface {
  readonly name = 'Mail1797838000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.mailboxes (
        name text PRIMARY KEY, address text, schema_id integer, problem text, read_time timestamptz,
        attended_until timestamptz NOT NULL);

      CREATE TABLE redress.mails (
        id bigserial PRIMARY KEY, mailbox text NOT NULL, fingerprint text NOT NULL, receive_time timestamptz NOT NULL,
        size integer NOT NULL, subject text NOT NULL, sender text NOT NULL, reply_address text, recipient text,
        message_id text, thread text[] NOT NULL,
        outcome text NOT NULL, reason text, failures integer NOT NULL, limited boolean NOT NULL, silence text,
        users text[] NOT NULL, work_time timestamptz, settle_time timestamptz, entries jsonb NOT NULL, original bytea,
        reply text NOT NULL, reply_reason text, reply_tries integer NOT NULL, reply_time timestamptz, letter bytea);
      CREATE UNIQUE INDEX mails_fingerprint ON redress.mails (mailbox, fingerprint);
      CREATE INDEX mails_sender ON redress.mails (sender, receive_time);
      CREATE INDEX mails_reply_address ON redress.mails (reply_address, receive_time);
      CREATE INDEX mails_time ON redress.mails (receive_time);
      CREATE INDEX mails_outcome ON redress.mails (outcome, id);
      CREATE INDEX mails_replies ON redress.mails (reply_time) WHERE letter IS NOT NULL
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE redress.mails, redress.mailboxes');
  }
}
