import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';

// After five failures in a row a name must wait a second, then twice as long each time, up to a minute.
const freeFailures = 5;
const longestWait = 60;
const forgottenAfter = `interval '15 minutes'`;

const wait = prepared(`
  SELECT greatest(0, least(${longestWait}, 2 ^ least(count - ${freeFailures}, 10)) - date_part('epoch', now() - latest))
  FROM redress.login_failures WHERE login = $1 AND count >= ${freeFailures}`);

const failure = prepared(`
  INSERT INTO redress.login_failures AS f (login, count, latest) VALUES ($1, 1, now())
  ON CONFLICT (login) DO UPDATE SET latest = now(),
    count = CASE WHEN f.latest < now() - ${forgottenAfter} THEN 1 ELSE f.count + 1 END`);

const success = prepared('DELETE FROM redress.login_failures WHERE login = $1');

export async function secondsUntilNextLogin(work: Work, login: string): Promise<number> {
  const [row] = await work.query<[number]>(wait, [login]);
  return Math.ceil(row?.[0] ?? 0);
}

export async function noteLogin(work: Work, login: string, succeeded: boolean): Promise<void> {
  await work.query(succeeded ? success : failure, [login]);
}

export async function dropOldLoginFailures(work: Work): Promise<void> {
  await work.query({ text: `DELETE FROM redress.login_failures WHERE latest < now() - ${forgottenAfter}` });
}
