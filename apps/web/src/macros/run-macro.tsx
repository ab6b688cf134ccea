import { quote, refusal } from '@redress/model';
import { assertParametersExist, parseMacro, type MacroRequest } from '@redress/workflow';
import { calls } from '../server/calls.js';

/**
 * For an active link: runs the text, or else the saved macro of that name. It asks only for parameters that are not
 * given, and rejects with a `Refusal` if the macro fails or the user declines.
 */
export async function runMacro({ name, text, parameters }: MacroRequest): Promise<void> {
  const content = text.trim() === '' ? (await calls.getSavedItem({ kind: 'macro', name })).item.content : text;
  const macro = parseMacro(content);
  const given = new Map(parameters.map((it) => [it.name, it.value]));
  assertParametersExist(name, macro, given.keys());

  const { offerMacro } = await import('./run-dialog.js');
  const ending = await offerMacro({ name, macro, given, from: 'activeLink' });
  if (ending.kind === 'failed') throw ending.error;
  if (ending.kind === 'declined') throw refusal('badRequest', `Macro ${quote(name)} was not run.`);
}
