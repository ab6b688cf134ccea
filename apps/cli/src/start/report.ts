export interface Addresses {
  readonly http: string;
  readonly grpc: string;
  /** Of the services behind the gateway, by the setting that names each. */
  readonly servers: Readonly<Record<string, string>>;
}

export const say = (line: string): void => void process.stdout.write(`${line}\n`);
export const complain = (line: string): void => void process.stderr.write(`${line}\n`);

/** One line. A failure to reach a host with several addresses has no message of its own. */
export function reasonOf(thrown: unknown): string {
  if (thrown instanceof AggregateError && thrown.errors.length > 0) return reasonOf(thrown.errors[0]);
  return (thrown instanceof Error ? thrown.message : String(thrown)).replace(/\s*\n\s*/g, ' ');
}

export function announcePassword(password: string): void {
  say(`Created the user "admin". Its password is shown only this once.\n  Password  ${password}`);
}

export function announceReady(
  addresses: Addresses,
  folder: string,
  database: { description: string; url: string },
  queues: { description: string; redisUrl?: string },
): void {
  say(
    [
      'Redress is ready.',
      `  HTTP      ${addresses.http}`,
      `  gRPC      ${addresses.grpc}`,
      `  Data      ${folder}`,
      `  Database  ${database.description}`,
      `  Queues    ${queues.description}`,
    ].join('\n'),
  );
  // For a program that forked us, such as a test.
  const inner = { databaseUrl: database.url, redisUrl: queues.redisUrl };
  if (process.connected) process.send?.({ ready: { ...addresses, ...inner } });
}
