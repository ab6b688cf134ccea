import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Outbox1797730000000 implements MigrationInterface {
  readonly name = 'Outbox1797730000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.outbox (
        queue text, id bigserial, created timestamptz NOT NULL, kinds text[] NOT NULL, tasks text[] NOT NULL,
        PRIMARY KEY (queue, id));

      CREATE TABLE redress.jobs (
        id bigserial PRIMARY KEY, queue text NOT NULL, kind text NOT NULL, task text NOT NULL,
        created timestamptz NOT NULL, state text NOT NULL, due timestamptz NOT NULL,
        batch uuid, held_until timestamptz, attempts integer NOT NULL, reason text);
      CREATE INDEX jobs_due ON redress.jobs (queue, kind, due, id) WHERE state <> 'parked';
      CREATE INDEX jobs_held ON redress.jobs (queue, kind, held_until) WHERE held_until IS NOT NULL;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE redress.outbox, redress.jobs');
  }
}
