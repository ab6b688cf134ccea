import type { MigrationInterface, QueryRunner } from 'typeorm';

export class SessionRenewal1797822400000 implements MigrationInterface {
  readonly name = 'SessionRenewal1797822400000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE redress.sessions ADD renewable_until timestamptz NOT NULL DEFAULT '-infinity';
      ALTER TABLE redress.sessions ALTER renewable_until DROP DEFAULT;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE redress.sessions DROP renewable_until');
  }
}
