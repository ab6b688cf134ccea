import { callerLocale } from '@redress/client';
import { MacroFailure, runSteps, type StepResult } from '@redress/workflow';
import { signedIn } from '../../access/sign-in.js';
import type { Output } from '../../output/output.js';
import { macroFile, macroIn, savedMacro } from './macro-files.js';
import { printResult, resultData } from './macro-results.js';
import { firstServerOf, ignoredByUserTool, type UserToolOptions } from './tool-options.js';

/** The `-e` of both tools. It never asks for a parameter, so that a batch job cannot hang. */
export async function executeMacro(
  name: string,
  values: ReadonlyMap<string, string>,
  options: UserToolOptions,
  output: Output,
): Promise<void> {
  const file = await macroFile(name, options.directory);
  const read = file && macroIn(file);
  const { server, messages: ofServers } = await firstServerOf(options);
  const locale = callerLocale();

  await signedIn({ ...options, server }, async (client, greeting) => {
    const messages = [...ignoredByUserTool(options), ...ofServers, ...greeting];
    output.messages(messages);
    const macro = read ?? (await savedMacro(client, name));
    const { login } = (await client.verify()).user;
    const addData = async (result: StepResult) => output.items('steps', [await resultData(client, result, locale)]);
    const show = (result: StepResult) => (output.json ? addData(result) : printResult(client, result, locale, output));

    if (output.json) await output.items('steps', []);
    await runSteps({ name, macro, values, login, locale, server: client.calls, screen: { show } }).catch(
      async (thrown: unknown) => {
        const halfDone = thrown instanceof MacroFailure ? thrown.done[thrown.step] : undefined;
        if (halfDone && output.json) await addData(halfDone);
        throw thrown;
      },
    );
    await output.result({ messages }, []);
  });
}
