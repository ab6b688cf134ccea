import type { MigrationInterface, QueryRunner } from 'typeorm';

export class UploadQuota1797823900000 implements MigrationInterface {
  readonly name = 'UploadQuota1797823900000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE redress.attachments ADD waiting integer;
      CREATE INDEX attachments_waiting ON redress.attachments (login) WHERE waiting IS NOT NULL;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE redress.attachments DROP waiting');
  }
}
