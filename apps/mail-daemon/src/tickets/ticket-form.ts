import { roleFields } from '@redress/access';
import type { MailConfig, TicketConfig } from '@redress/formats';
import { coreFields, quote, refusal, reservedFields, type Field, type Schema, type SchemaRights } from '@redress/model';

/** Those of the sample help desk. */
export const usualSchema = 'Help Desk Ticket';
export const usualUser = 'Mailbox';

/** Where the parts of ordinary mail go. */
export interface TicketForm {
  readonly schema: Schema;
  readonly subject: Field | undefined;
  readonly body: Field;
  readonly senderAddress: Field | undefined;
  readonly senderName: Field | undefined;
  readonly diary: Field | undefined;
  readonly attachments: readonly Field[];
  readonly values: TicketConfig['values'];
}

/** Undefined if Required-Schema rules tickets out. */
export function ticketSchemaOf({ ticket, requiredSchema }: MailConfig): string | undefined {
  return ticket.schema ?? (requiredSchema === undefined || requiredSchema === usualSchema ? usualSchema : undefined);
}

type Kind = Field['type']['kind'];

/** A field that the configuration does not name is the one with the usual name, if the user may set it. */
export function ticketForm(config: TicketConfig, schema: Schema, rights: SchemaRights): TicketForm {
  const settable = new Set(rights.fields.filter(({ create }) => create.length > 0).map(({ fieldId }) => fieldId));
  const ofKind = (...kinds: Kind[]) =>
    schema.storedFields.filter(({ id, type }) => settable.has(id) && kinds.includes(type.kind));
  const usual = (ref: string | number, ...kinds: Kind[]) => ofKind(...kinds).find((it) => it === schema.find(ref));

  function named(label: string, ref: string, kinds: Kind[], barred: readonly number[] = roleFields): Field {
    const field = schema.field(ref);
    const fault = barred.includes(field.id)
      ? 'decides who has rights on an entry'
      : !kinds.includes(field.type.kind) && `is not of the type ${kinds.join(' or ')}`;
    if (fault) throw refusal('badSetting', `${label} names ${schema.mention(field)}, which ${fault}.`);
    return field;
  }
  const given = (label: string, ref: string | undefined, ...rest: [Kind[], (readonly number[])?]) =>
    ref === undefined ? undefined : named(label, ref, ...rest);
  const sender = (label: string, ref?: string) => given(label, ref, ['character'], [reservedFields.assigneeGroup]);

  // Among several diaries, a guess could put a requester's words where the requester must not read.
  const diaries = ofKind('diary');
  const diary =
    given('Diary-Field', config.diaryField, ['diary']) ??
    usual('Work Log', 'diary') ??
    (diaries.length === 1 ? diaries[0] : undefined);
  const body =
    given('Body-Field', config.bodyField, ['character', 'diary']) ?? usual('Description', 'character') ?? diary;
  if (!body)
    throw refusal('badSetting', `Schema ${quote(schema.name)} has no field for a mail's text. Set Body-Field.`);

  const attachments = config.attachmentFields.map((ref) => named('Attachment-Fields', ref, ['attachment']));
  return {
    schema,
    subject:
      given('Subject-Field', config.subjectField, ['character']) ?? usual(coreFields.shortDescription, 'character'),
    body,
    senderAddress: sender('Sender-Address-Field', config.senderAddressField) ?? usual('Requester Email', 'character'),
    senderName: sender('Sender-Name-Field', config.senderNameField),
    diary,
    attachments: attachments.length > 0 ? attachments : ofKind('attachment'),
    values: config.values,
  };
}
