import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { refusal } from '@redress/model';

export const canPrompt = (): boolean => process.stdin.isTTY;

/** Asks on standard error, so that the result can be piped. */
export function prompt(question: string, { hidden = false } = {}): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  // This turns the terminal's own echo off, and so comes before the question.
  const terminal = createInterface({
    input: process.stdin,
    output: hidden ? nowhere : process.stderr,
    terminal: true,
    historySize: 0,
  });
  if (hidden) process.stderr.write(question);

  return new Promise((resolve, reject) => {
    terminal.on('close', () => {
      if (hidden) process.stderr.write('\n');
      reject(refusal('authenticationFailed', 'The login was given up.'));
    });
    terminal.question(question, (answer) => {
      resolve(answer);
      terminal.close();
    });
  });
}
