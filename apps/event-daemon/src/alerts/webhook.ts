/// <reference lib="es2024.string" />
import type { Alert, Label } from '@redress/model';
import { z } from 'zod';

const longestText = 32_768;

/** JSON can hold what the database cannot. */
const storable = (text: string) => text.slice(0, longestText).toWellFormed().replaceAll('\0', '\uFFFD');

const text = z
  .string()
  .nullish()
  .transform((given) => storable(given ?? ''));

const labels = z
  .record(z.string(), z.string())
  .nullish()
  .transform((given): Label[] =>
    Object.entries(given ?? {}).map(([name, value]) => ({ name: storable(name), value: storable(value) })),
  );

const webhook = z.object({
  alerts: z.array(
    z.object({
      status: z.enum(['firing', 'resolved']),
      labels,
      annotations: labels,
      fingerprint: text,
      generatorURL: text,
      startsAt: text,
    }),
  ),
});

function jsonIn(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

/** The alerts of a request's body, or a sentence that says why it has none. */
export function alertsIn(body: string, source: string): Alert[] | string {
  const json = jsonIn(body);
  if (json === undefined) return 'Its body is not JSON.';
  const read = webhook.safeParse(json);
  if (!read.success) {
    const place = storable(read.error.issues[0]?.path.join('.').slice(0, 100) || 'alerts');
    return `Its body is not an Alertmanager webhook: "${place}" is missing or wrong.`;
  }
  return read.data.alerts.map(({ generatorURL: url, startsAt, ...parts }) => {
    const startTime = Math.floor(Date.parse(startsAt) / 1000);
    return { kind: 'alert', source, url, ...parts, ...(startTime > 0 && { startTime }) };
  });
}
