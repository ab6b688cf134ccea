import type { LoggerService } from '@nestjs/common';
import pino, { type DestinationStream, type LogFn } from 'pino';

/** Ask for it in a constructor. Errors go under `err`: `logger.error({ err }, 'The listener lost its connection')`. */
export abstract class Logger {
  abstract readonly debug: LogFn;
  abstract readonly info: LogFn;
  abstract readonly warn: LogFn;
  abstract readonly error: LogFn;
}

const secretKeys = ['password', 'currentPassword', 'newPassword', 'token', 'authorization', 'secret'];

const withoutUrlPasswords = (text: string) => text.replace(/(:\/\/[^\s:/@]*):[^\s/]*@/g, '$1:[redacted]@');

/** Only these parts: a database error also carries the row that failed, and the connection with its password. */
function describeError(thrown: unknown, depth = 0): object {
  if (!(thrown instanceof Error)) return { message: withoutUrlPasswords(String(thrown)) };
  return {
    type: thrown.name,
    message: withoutUrlPasswords(thrown.message),
    stack: withoutUrlPasswords(thrown.stack ?? ''),
    ...('code' in thrown && { code: String(thrown.code) }),
    ...(thrown.cause !== undefined && depth < 3 && { cause: describeError(thrown.cause, depth + 1) }),
  };
}

// A closed terminal must not take the service with it.
const standardOutput = () => pino.destination({ sync: true }).on('error', () => undefined);

export const createLogger = (service: string, level: string, output: DestinationStream = standardOutput()): Logger =>
  pino(
    {
      level,
      base: { service, pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError, msg: (text: unknown) => withoutUrlPasswords(String(text)) },
      redact: { paths: secretKeys.flatMap((key) => [key, `*.${key}`]), censor: '[redacted]' },
    },
    output,
  );

/** Nest narrates its start, and logs errors that it also throws to us. */
export function forNest(logger: Logger): LoggerService {
  const at = (level: keyof Logger) => (message: unknown) => logger[level]({ source: 'nest' }, String(message));
  return { log: at('debug'), warn: at('warn'), error: at('debug') };
}
