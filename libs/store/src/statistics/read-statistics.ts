import { zeroCounts, type Counts, type Settings } from '@redress/model';
import type { Work } from '../connections/work.js';
import { usersTable } from '../directory/users.js';
import { heldSeatsSql } from '../licences/floating-seats.js';

// Services that share a process all report its CPU time.
const sumsSql = `
  SELECT jsonb_object_agg(key, total) FROM (
    SELECT key, sum(part) AS total FROM (
      SELECT key, CASE key WHEN 'CPU' THEN max(value::float8) ELSE sum(value::float8) END AS part
      FROM redress.replicas, jsonb_each_text(counts) GROUP BY key, process) parts
    GROUP BY key) totals`;

const uptimeSql = `
  SELECT jsonb_build_object('START_TIME', floor(date_part('epoch', min(started))),
    'SINCE_START', floor(date_part('epoch', now() - min(started))))
  FROM redress.replicas`;

// The User schema keeps the write licence in field 109, and the full-text licence in 110.
const usersSql = `
  SELECT jsonb_build_object('CURRENT_USERS', count(*),
    'WRITE_FIXED', count(*) FILTER (WHERE u.c109 = 1),
    'WRITE_FLOATING', count(seat.login),
    'WRITE_READ', count(*) FILTER (WHERE u.c109 IS DISTINCT FROM 1 AND seat.login IS NULL),
    'FULL_FIXED', count(*) FILTER (WHERE u.c110 = 1),
    'FULL_FLOATING', count(full_text.login),
    'FULL_NONE', count(*) FILTER (WHERE u.c110 IS DISTINCT FROM 1 AND full_text.login IS NULL))
  FROM (SELECT DISTINCT login FROM redress.sessions WHERE expires > now()) s
  LEFT JOIN ${usersTable} u ON u.c101 = s.login
  LEFT JOIN (${heldSeatsSql('write')}) seat ON seat.login = s.login
  LEFT JOIN (${heldSeatsSql('fullText', '$2')}) full_text ON full_text.login = s.login`;

/** Summed over all the services that have run since the install started. */
export async function readStatistics(work: Work, settings: Settings): Promise<Counts> {
  const text = `SELECT (${sumsSql}) || (${uptimeSql}) || (${usersSql})`;
  const [row] = await work.query<[Partial<Counts> | null]>({ text }, [
    settings.floatingTimeoutHours,
    settings.fullTextTimeoutHours,
  ]);
  return { ...zeroCounts(), ...row?.[0] };
}
