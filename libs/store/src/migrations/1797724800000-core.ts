import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Core1797724800000 implements MigrationInterface {
  readonly name = 'Core1797724800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE SCHEMA entries;
      CREATE SCHEMA reporting;

      CREATE TABLE redress.catalog_state (
        single_row boolean PRIMARY KEY, version bigint NOT NULL, last_id integer NOT NULL);
      INSERT INTO redress.catalog_state VALUES (true, 0, 100);

      CREATE TABLE redress.definitions (
        kind text, id integer, field_id integer, version bigint NOT NULL, body jsonb,
        PRIMARY KEY (kind, id, field_id));
      CREATE INDEX definitions_version ON redress.definitions (version);

      CREATE TABLE redress.definition_changes (
        kind text, id integer, field_id integer, version bigint,
        login text NOT NULL, time timestamptz NOT NULL, before jsonb, after jsonb,
        PRIMARY KEY (kind, id, field_id, version));

      CREATE TABLE redress.directory_state (single_row boolean PRIMARY KEY, version bigint NOT NULL);
      INSERT INTO redress.directory_state VALUES (true, 0);

      CREATE TABLE redress.sessions (
        id uuid PRIMARY KEY, login text NOT NULL, guest boolean NOT NULL,
        last_access timestamptz NOT NULL, expires timestamptz NOT NULL);
      CREATE INDEX sessions_login ON redress.sessions (login);

      CREATE TABLE redress.login_failures (login text PRIMARY KEY, count integer NOT NULL, latest timestamptz NOT NULL);

      -- Null arguments mean that the call has already been confirmed.
      CREATE FUNCTION redress.still_current(catalog_version bigint, directory_version bigint, session_id uuid)
      RETURNS boolean LANGUAGE plpgsql STABLE AS $$
      BEGIN
        IF catalog_version IS NULL THEN RETURN true; END IF;
        IF EXISTS (
          SELECT FROM redress.sessions s
          WHERE s.id = session_id
            AND catalog_version = (SELECT version FROM redress.catalog_state WHERE single_row)
            AND directory_version = (SELECT version FROM redress.directory_state WHERE single_row)
        ) THEN RETURN true; END IF;
        RAISE EXCEPTION 'The call rests on outdated definitions or rights' USING ERRCODE = 'RD001';
      END $$;

      -- The prefix gives way as the number grows.
      CREATE FUNCTION redress.entry_id(prefix text, size integer, number bigint)
      RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
      DECLARE
        digits text := number::text;
      BEGIN
        IF length(digits) > size THEN RAISE EXCEPTION 'No entry id is left' USING ERRCODE = 'RD002'; END IF;
        RETURN rpad(prefix || repeat('0', size), size - length(digits)) || digits;
      END $$;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP SCHEMA entries, reporting CASCADE;
      DROP FUNCTION redress.still_current, redress.entry_id;
      DROP TABLE redress.catalog_state, redress.definitions, redress.definition_changes,
        redress.directory_state, redress.sessions, redress.login_failures;
    `);
  }
}
