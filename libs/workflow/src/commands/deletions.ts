import { compileText, parseQualification, type Scope } from '@redress/language';
import { keywordByNumber, quote, refusal, type Qualification, type Schema } from '@redress/model';
import type { Step } from '../step.js';
import { splitAtPlaceholders } from './placeholders.js';
import type { SpecialCommand } from './special-commands.js';

function operandText(placeholder: string): string {
  const code = placeholder.slice(1, -1);
  if (code === '--1') return '$NULL$';
  return code.startsWith('-') ? `$${keywordByNumber(-Number(code)) ?? code}$` : placeholder;
}

/** Remedy pastes values into the text. Here they become operands, so that a value cannot change what is deleted. */
export function deletionQualification({ name, rest }: SpecialCommand, scope: Scope): Qualification {
  const text = rest.replace(/'(?:[^']|'')*'|"((?:[^"]|"")*)"|\$-(?:\d{1,3}|-1)\$/g, (whole, content?: string) => {
    if (content === undefined) return whole.startsWith('$') ? operandText(whole) : whole;
    const parts = splitAtPlaceholders(content).flatMap((part, at) =>
      at % 2 ? operandText(part) : part ? `"${part}"` : [],
    );
    return parts.length > 1 ? `("" + ${parts.join(' + ')})` : (parts[0] ?? whole);
  });
  const qualification = parseQualification(text, scope);
  if (!qualification) throw refusal('badDefinition', `The command ${quote(name)} needs a schema and a qualification.`);
  return qualification;
}

/** The entries go in the call's own transaction, through their filters on delete. */
export function compileDeletion(command: SpecialCommand, scope: Scope): Step {
  const [schemaName, entryId] = command.words.map(({ text }) => compileText(text));
  if (!schemaName || (command.kind === 'deleteEntry' && !entryId)) {
    throw refusal('badDefinition', `The command ${quote(command.name)} needs a schema and the entries to delete.`);
  }
  const qualifications = new Map<Schema, Qualification>();

  return (context) =>
    context.afterWrite(async () => {
      const { host, environment } = context;
      const schema = host.catalog.schema(schemaName(environment, scope));
      if (entryId) return host.delete(schema, entryId(environment, scope));

      const current = scope.schema;
      const qualification =
        qualifications.get(schema) ?? deletionQualification(command, { schema, current, use: 'search' });
      qualifications.set(schema, qualification);
      for (const { id } of await host.findForChange({ schema, qualification, current, environment, fields: [] })) {
        await host.delete(schema, id);
      }
    });
}
