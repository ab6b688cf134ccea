import { pathSegment } from '@redress/client';
import { quote, refusal } from '@redress/model';
import type { Output } from '../../output/output.js';
import { executeMacro } from './execute-macro.js';
import { macroFile } from './macro-files.js';
import { openPages } from './open-pages.js';
import {
  ignoredByUserTool,
  ignoredInBrowser,
  parameterValues,
  serversOf,
  type UserToolOptions,
} from './tool-options.js';

async function pathFor(options: UserToolOptions, values: ReadonlyMap<string, string>): Promise<string> {
  const { initial, schema, submit, directory } = options;
  if (initial === undefined) return schema ? `/schemas/${pathSegment(schema)}${submit ? '/new' : ''}` : '/';
  const file = await macroFile(initial, directory);
  if (file) {
    const advice = 'Run it with -e or "redress arascii -i", or open the file on the Macros page and save it there.';
    throw refusal('badRequest', `The macro is in ${quote(file.path)}, which a browser cannot reach. ${advice}`);
  }
  const query = new URLSearchParams([
    ['run', '1'],
    ...Array.from(values, ([name, value]): [string, string] => [`p.${name}`, value]),
  ]);
  return `/macros/${pathSegment(initial)}?${query.toString()}`;
}

export async function aruser(rest: readonly string[], options: UserToolOptions, output: Output): Promise<void> {
  const values = parameterValues(options, rest);
  if (options.execute !== undefined) return executeMacro(options.execute, values, options, output);
  const path = await pathFor(options, values);
  const { servers, messages } = await serversOf(options);
  await openPages(servers, path, [...ignoredByUserTool(options), ...ignoredInBrowser(['ARDATE']), ...messages], output);
}
