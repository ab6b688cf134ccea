import { spawn } from 'node:child_process';
import { Socket } from 'node:net';

/**
 * Has a command run if this process ends, even by SIGKILL, before the returned function revokes it.
 * A shell waits on a pipe, which the kernel closes when we die.
 */
export function leaveWill(...command: string[]): () => void {
  const executor = spawn('/bin/sh', ['-c', 'read -r _; "$@"', 'redress-cleanup', ...command], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  // The will is a safety net: a machine that cannot start it can still run the database.
  executor.on('error', () => undefined).unref();
  if (executor.stdin instanceof Socket) executor.stdin.unref();
  return () => void executor.kill('SIGKILL');
}
