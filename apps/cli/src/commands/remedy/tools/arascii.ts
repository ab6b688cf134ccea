import { refusal } from '@redress/model';
import { signedIn } from '../../access/sign-in.js';
import type { Output } from '../../output/output.js';
import { executeMacro } from './execute-macro.js';
import { Terminal } from './terminal/terminal.js';
import { UserTool } from './terminal/user-tool.js';
import { firstServerOf, ignoredByUserTool, parameterValues, type UserToolOptions } from './tool-options.js';

export async function arascii(rest: readonly string[], options: UserToolOptions, output: Output): Promise<void> {
  const values = parameterValues(options, rest);
  if (options.execute !== undefined) return executeMacro(options.execute, values, options, output);
  if (options.json)
    throw refusal('badRequest', 'A dialogue has no JSON form. Run a macro with -e, or use "redress entry".');
  const { server, messages } = await firstServerOf(options);

  await signedIn({ ...options, server }, async (client, greeting) => {
    output.messages([...ignoredByUserTool(options), ...messages, ...greeting]);
    const { login } = (await client.verify()).user;
    const terminal = new Terminal(output);
    try {
      await new UserTool(client, login, terminal, options).run(values);
    } finally {
      terminal.close();
    }
  });
}
