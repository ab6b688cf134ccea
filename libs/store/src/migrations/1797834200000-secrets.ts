import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Secrets1797834200000 implements MigrationInterface {
  readonly name = 'Secrets1797834200000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.secrets (
        definition_id integer, name text, sealed bytea NOT NULL,
        PRIMARY KEY (definition_id, name))
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE redress.secrets');
  }
}
