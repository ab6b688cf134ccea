import type { MigrationInterface, QueryRunner } from 'typeorm';

export class FullText1797834000000 implements MigrationInterface {
  readonly name = 'FullText1797834000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE redress.fulltext_indexes (
        schema_id integer, field_id integer, is_diary boolean NOT NULL, enabled boolean NOT NULL,
        usable boolean NOT NULL, languages text[] NOT NULL, generation integer NOT NULL,
        build uuid, after_id text, last_id text, done bigint NOT NULL, total bigint NOT NULL,
        built timestamptz, failure text,
        PRIMARY KEY (schema_id, field_id));

      -- A stemmer has no answer for the stop words of its language.
      CREATE FUNCTION redress.fulltext_stem(language text, word text) RETURNS text LANGUAGE sql STABLE AS $$
        SELECT CASE WHEN language = 'none' THEN word
          ELSE coalesce(nullif((ts_lexize(('pg_catalog.' || language || '_stem')::regdictionary, word))[1], ''), word) END
      $$;

      -- Its arguments are the schema's id and name, what was written, and for notes the ids of the marked diaries.
      CREATE FUNCTION redress.fulltext_ask() RETURNS trigger LANGUAGE plpgsql AS $$
      DECLARE
        ids text[];
      BEGIN
        CASE TG_ARGV[2]
          WHEN 'entry' THEN ids := ARRAY[OLD.c1];
          WHEN 'entries' THEN ids := ARRAY(SELECT c1 FROM written);
          ELSE ids := ARRAY(SELECT DISTINCT entry_id FROM written WHERE field_id = ANY (TG_ARGV[3]::integer[]));
        END CASE;
        IF cardinality(ids) > 0 THEN
          INSERT INTO redress.outbox (queue, created, kinds, tasks)
          VALUES ('fulltext', statement_timestamp(), array_fill('fullText'::text, ARRAY[cardinality(ids)]), ARRAY(
            SELECT format('{"id":"%s","kind":"fullText","schemaId":%s,"source":{"schema":%s,"entryId":%s}}',
              gen_random_uuid(), TG_ARGV[0], to_json(TG_ARGV[1]), to_json(id))
            FROM unnest(ids) id));
        END IF;
        RETURN NULL;
      END $$;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP FUNCTION redress.fulltext_ask, redress.fulltext_stem CASCADE;
      DROP TABLE redress.fulltext_indexes;
    `);
  }
}
