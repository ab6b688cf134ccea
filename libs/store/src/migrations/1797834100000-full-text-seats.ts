import type { MigrationInterface, QueryRunner } from 'typeorm';

export class FullTextSeats1797834100000 implements MigrationInterface {
  readonly name = 'FullTextSeats1797834100000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE redress.floating_seats ADD kind text NOT NULL DEFAULT 'write',
        DROP CONSTRAINT floating_seats_pkey, ADD PRIMARY KEY (login, kind);
      ALTER TABLE redress.floating_seats ALTER kind DROP DEFAULT;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DELETE FROM redress.floating_seats WHERE kind <> 'write';
      ALTER TABLE redress.floating_seats DROP kind, ADD PRIMARY KEY (login);
    `);
  }
}
