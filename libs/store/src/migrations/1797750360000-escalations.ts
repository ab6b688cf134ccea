import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Escalations1797750360000 implements MigrationInterface {
  readonly name = 'Escalations1797750360000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.escalation_timers (
        escalation_id integer PRIMARY KEY, revision integer NOT NULL,
        schedule jsonb NOT NULL, zone text NOT NULL, due timestamptz NOT NULL);

      CREATE TABLE redress.escalation_runs (
        id bigserial PRIMARY KEY, escalation_id integer NOT NULL, requested_by text,
        due timestamptz NOT NULL, started timestamptz NOT NULL, ended timestamptz,
        stopped boolean NOT NULL DEFAULT false,
        schemas_left integer[] NOT NULL, pages integer NOT NULL DEFAULT 0, after_entry text, last_entry text,
        matches bigint NOT NULL DEFAULT 0, acted_on bigint NOT NULL DEFAULT 0, failed bigint NOT NULL DEFAULT 0,
        failures jsonb NOT NULL DEFAULT '[]');
      CREATE INDEX escalation_runs_escalation ON redress.escalation_runs (escalation_id, id);
      CREATE UNIQUE INDEX escalation_runs_open ON redress.escalation_runs (escalation_id) WHERE ended IS NULL;

      CREATE TABLE redress.escalation_batches (
        id uuid PRIMARY KEY, run_id bigint NOT NULL, schema_id integer NOT NULL, entry_ids text[] NOT NULL);
      CREATE INDEX escalation_batches_run ON redress.escalation_batches (run_id);

      CREATE TABLE redress.escalation_marks (
        batch_id uuid PRIMARY KEY
          CONSTRAINT escalation_marks_batch REFERENCES redress.escalation_batches ON DELETE CASCADE,
        done integer NOT NULL DEFAULT 0, acted_on integer NOT NULL DEFAULT 0, failed integer NOT NULL DEFAULT 0,
        failures jsonb NOT NULL DEFAULT '[]');
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE redress.escalation_marks, redress.escalation_batches, redress.escalation_runs, redress.escalation_timers`);
  }
}
