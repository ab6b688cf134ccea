import { compileText } from '@redress/language';
import { error, nouns, quote, Refusal, type Action } from '@redress/model';
import { compileCommandLine } from '../commands/command-line.js';
import { compileDeletion } from '../commands/deletions.js';
import { compileDistributed, isDistributed } from '../commands/distributed-commands.js';
import { specialCommandOf } from '../commands/special-commands.js';
import { compileSql } from '../commands/sql-statement.js';
import { describeAction } from '../explaining.js';
import { compileGoto } from '../flow.js';
import type { Scopes } from '../scopes.js';
import type { Site, Step } from '../step.js';
import { compileLog, compileNotify, compileWebhook, task } from './after-commit.js';
import { compilePushFields } from './push-fields.js';
import { compileServiceCall } from './service-call.js';
import { compileSetFields } from './set-fields.js';

/** Never fails. An action that cannot work, as imported ones may not, fails when it is reached. */
export function compileAction(action: Action, site: Site, scopes: Scopes): Step {
  try {
    return stepFor(action, site, scopes);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    return () => {
      throw thrown;
    };
  }
}

function stepFor(action: Action, site: Site, scopes: Scopes): Step {
  const { scope } = site;
  switch (action.kind) {
    case 'message': {
      const textFor = compileText(action.text);
      return (context) => {
        context.report({ type: action.type, number: action.number, text: textFor(context.environment, scope) });
        return undefined;
      };
    }
    case 'setFields':
      return compileSetFields(action, site);
    case 'pushFields':
      return compilePushFields(action, site);
    case 'service':
      return compileServiceCall(action, site, scopes);
    case 'notify':
      return compileNotify(action, site);
    case 'log':
      return compileLog(action);
    case 'webhook':
      return compileWebhook(action, site);
    case 'runProcess': {
      const special = specialCommandOf(action.command);
      if (special?.kind === 'deleteEntry' || special?.kind === 'deleteMatches') return compileDeletion(special, scope);
      if (special && isDistributed(special.kind)) return compileDistributed(special.kind, special, scope);
      if (special) return cannotRun(site, `the command ${special.name}`);
      const commandLineFor = compileCommandLine(action.command, scope);
      return task((environment) => ({ kind: 'runProcess', arguments: commandLineFor(environment) }));
    }
    case 'directSql': {
      const statementFor = compileSql(action.sql, scope);
      return task((environment) => ({ kind: 'directSql', ...statementFor(environment) }));
    }
    case 'goto': {
      const jumpFor = compileGoto(action, scope);
      return ({ environment }) => jumpFor(environment);
    }
    case 'callGuide':
      return (context) => context.callGuide(action.guide);
    case 'exitGuide':
    case 'gotoLabel':
      return () => action;
    case 'changeField':
    case 'macro':
    case 'openWindow':
    case 'closeWindow':
    case 'commit':
    case 'unsupported':
      return cannotRun(site, describeAction(action));
  }
}

function cannotRun({ origin, scope }: Site, what: string): Step {
  const text = `The ${nouns[origin.kind]} ${quote(origin.name)} reached an action that Redress cannot run: ${what}.`;
  return (context) => {
    context.report(error('unsupported', text, { schema: scope.schema.name }));
    return undefined;
  };
}
