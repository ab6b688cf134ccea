import type { MigrationInterface, QueryRunner } from 'typeorm';

const forEachEntryTable = (statements: string) => `
  DO $$ DECLARE name text; BEGIN
    FOR name IN SELECT tablename FROM pg_tables WHERE schemaname = 'entries' AND tablename ~ '^s\\d+$' LOOP
      EXECUTE format($sql$ ${statements} $sql$, name);
    END LOOP;
  END $$`;

export class Distributed1797834300000 implements MigrationInterface {
  readonly name = 'Distributed1797834300000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.distributed_pending (
        id uuid PRIMARY KEY, position bigserial NOT NULL, kind text NOT NULL, peer_id integer NOT NULL,
        peer text NOT NULL, schema_id integer NOT NULL, schema text NOT NULL, entry_id text NOT NULL, mapping text,
        details jsonb NOT NULL, hands_over boolean NOT NULL, link uuid, via text[] NOT NULL, login text NOT NULL,
        created timestamptz NOT NULL, since timestamptz NOT NULL, due timestamptz NOT NULL,
        retry_seconds integer NOT NULL, state text NOT NULL, frozen boolean NOT NULL, cancelled boolean NOT NULL,
        requests integer NOT NULL, attempts integer NOT NULL, reason text);
      CREATE UNIQUE INDEX distributed_pending_position ON redress.distributed_pending (position);
      CREATE UNIQUE INDEX distributed_pending_link ON redress.distributed_pending (schema_id, entry_id, link);
      CREATE INDEX distributed_pending_due ON redress.distributed_pending (peer_id, due, position)
        WHERE state = 'waiting';

      CREATE TABLE redress.distributed_intake (id uuid PRIMARY KEY, time timestamptz NOT NULL, cancelled boolean NOT NULL);

      CREATE TABLE redress.distributed_lanes (
        peer_id integer PRIMARY KEY, holder uuid, held_until timestamptz, last_contact timestamptz, reason text);

      CREATE TABLE redress.distributed_receipts (
        install uuid, id uuid, receipt jsonb, expires timestamptz, PRIMARY KEY (install, id));
      CREATE INDEX distributed_receipts_expires ON redress.distributed_receipts (expires) WHERE expires IS NOT NULL;

      ALTER TABLE redress.attachments ADD origin uuid;
      CREATE INDEX attachments_origin ON redress.attachments (origin) WHERE origin IS NOT NULL;
    `);
    await runner.query(
      forEachEntryTable(`ALTER TABLE entries.%1$s ADD custody jsonb;
        CREATE INDEX %1$s_lineage ON entries.%1$s ((custody ->> 'lineage')) WHERE custody IS NOT NULL`),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(forEachEntryTable('ALTER TABLE entries.%1$s DROP custody'));
    await runner.query(`
      ALTER TABLE redress.attachments DROP origin;
      DROP TABLE redress.distributed_pending, redress.distributed_intake, redress.distributed_lanes,
        redress.distributed_receipts`);
  }
}
