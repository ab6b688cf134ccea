import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Server1797751700000 implements MigrationInterface {
  readonly name = 'Server1797751700000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.install (single_row boolean PRIMARY KEY, id uuid NOT NULL);
      INSERT INTO redress.install VALUES (true, gen_random_uuid());

      CREATE TABLE redress.replicas (
        id uuid PRIMARY KEY, service text NOT NULL, role text, process text NOT NULL,
        started timestamptz NOT NULL, alive_until timestamptz NOT NULL, counts jsonb NOT NULL);

      CREATE TABLE redress.floating_seats (login text PRIMARY KEY, last_access timestamptz NOT NULL);

      ALTER TABLE redress.directory_state ADD users_changed timestamptz, ADD groups_changed timestamptz;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE redress.install, redress.replicas, redress.floating_seats;
      ALTER TABLE redress.directory_state DROP users_changed, DROP groups_changed;
    `);
  }
}
