import type { Alert, Label } from '@redress/model';

const membersOf = (value: unknown) =>
  new Map<string, unknown>(typeof value === 'object' && value !== null ? Object.entries(value) : []);

const textOf = (value: unknown) => (typeof value === 'string' ? value : '');

const labelsOf = (value: unknown): Label[] => [...membersOf(value)].map(([name, it]) => ({ name, value: textOf(it) }));

function alertOf(value: unknown, source: string): Alert {
  const members = membersOf(value);
  const started = Date.parse(textOf(members.get('startsAt')));
  return {
    kind: 'alert',
    source,
    status: members.get('status') === 'resolved' ? 'resolved' : 'firing',
    labels: labelsOf(members.get('labels')),
    annotations: labelsOf(members.get('annotations')),
    fingerprint: textOf(members.get('fingerprint')),
    url: textOf(members.get('generatorURL')),
    ...(started > 0 && { startTime: Math.floor(started / 1000) }),
  };
}

/** The alerts in the body of a webhook, in a list of alerts, or in one alert; or else what is wrong with the text. */
export function alertsIn(text: string, source: string): Alert[] | string {
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch (thrown) {
    return `This is not JSON: ${thrown instanceof Error ? thrown.message : ''}`;
  }
  const listed = membersOf(body).get('alerts') ?? body;
  const alerts = [listed]
    .flat()
    .map((each) => alertOf(each, source))
    .filter(({ labels }) => labels.length > 0);
  return alerts.length > 0 ? alerts : 'This holds no alert with labels.';
}
