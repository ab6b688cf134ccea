import { InvalidArgumentError, Option, type Command } from 'commander';

export interface StartOptions {
  readonly dataDir: string;
  readonly host: string;
  readonly httpPort: number;
  readonly grpcPort: number;
  /** An `ar.conf`. */
  readonly config?: string;
  readonly singleProcess?: boolean;
  readonly demo: boolean;
}

function port(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  return Number(text);
}

function notEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It cannot be empty.');
  return text;
}

const environmentHelp = `
Environment:
  REDRESS_DATABASE_URL    a PostgreSQL to use in place of the embedded one
  REDRESS_REDIS_URL       a Redis for the queues, in place of a private one or the database
  REDRESS_ADMIN_PASSWORD  the password of "admin", read at the first start only
  REDRESS_MAILBOX         the URL of a mailbox, whose mail becomes entries
  REDRESS_SNMP_PORT       a UDP port for traps, which become entries
  REDRESS_ALERTS_PORT     a port for Alertmanager's webhooks, which do too
  ARCONFIGDIR             a folder whose ar.conf is applied, unless --config names another
  REDRESS_LOG_LEVEL       of the services' JSON logs (default: "warn")`;

export function addStartCommand(program: Command, name = 'start'): Command {
  return program
    .command(name)
    .description('run the database and all services on this machine')
    .addOption(
      new Option('--data-dir <dir>', 'folder for the database and the secrets')
        .env('REDRESS_DATA_DIR')
        .default('.redress')
        .argParser(notEmpty),
    )
    .option('--host <address>', 'address to listen on', notEmpty, '127.0.0.1')
    .option('--http-port <port>', 'port for HTTP; 0 picks a free one', port, 8008)
    .option('--grpc-port <port>', 'port for gRPC; 0 picks a free one', port, 8009)
    .option('--config <file>', 'an ar.conf to apply, now and on SIGHUP or SIGUSR1', notEmpty)
    .option('--single-process', 'run all services in one process, to save memory')
    .option('--no-demo', 'do not load the sample help desk at the first start')
    .addHelpText('after', environmentHelp)
    .action(async (options: StartOptions) => {
      const { runController } = await import('./controller.js');
      // A start that failed half-way can leave handles open.
      process.exit(await runController(options));
    });
}
