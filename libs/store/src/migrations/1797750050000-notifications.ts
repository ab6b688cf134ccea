import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Notifications1797750050000 implements MigrationInterface {
  readonly name = 'Notifications1797750050000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.inboxes (user_id text PRIMARY KEY, last_id bigint NOT NULL);

      CREATE TABLE redress.notifications (
        user_id text, id bigint, time timestamptz NOT NULL, acknowledged boolean NOT NULL,
        size integer NOT NULL, content json NOT NULL, sender text,
        PRIMARY KEY (user_id, id));
      CREATE INDEX notifications_time ON redress.notifications (time);
      CREATE INDEX notifications_unread ON redress.notifications (user_id, id) WHERE NOT acknowledged;
      CREATE INDEX notifications_sender ON redress.notifications (sender) WHERE sender IS NOT NULL;

      CREATE TABLE redress.notification_receipts (
        task_id uuid, recipient text, time timestamptz NOT NULL, PRIMARY KEY (task_id, recipient));
      CREATE INDEX notification_receipts_time ON redress.notification_receipts (time);

      CREATE TABLE redress.notification_registrations (
        id uuid PRIMARY KEY, user_id text NOT NULL, place text NOT NULL,
        time timestamptz NOT NULL, renewed timestamptz NOT NULL);
      CREATE INDEX notification_registrations_user ON redress.notification_registrations (user_id);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE redress.inboxes, redress.notifications, redress.notification_receipts,
        redress.notification_registrations;
    `);
  }
}
