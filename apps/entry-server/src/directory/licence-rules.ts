import {
  coreFields,
  licenceFields,
  licenceKinds,
  numberIn,
  quote,
  refusal,
  reservedFields,
  seatSettings,
  textIn,
  type LicenceKind,
  type Settings,
  type Value,
} from '@redress/model';
import { countFixedUsers, dropSeat, lockFixedSeats, type Work } from '@redress/store';
import type { Change } from '@redress/workflow';

const [fixed, floating] = [1, 2];
const nouns = { write: 'licence', fullText: 'full-text licence' };

/** A disabled user has no licence. */
function holderIn(kind: LicenceKind, valueOf: (fieldId: number) => Value) {
  const licence = numberIn(valueOf(coreFields.status)) === 0 ? numberIn(valueOf(licenceFields[kind])) : undefined;
  return { login: textIn(valueOf(reservedFields.loginName)) ?? '', licence };
}

async function settle(work: Work, kind: LicenceKind, change: Change, seats: number): Promise<void> {
  const before = change.stored && holderIn(kind, (id) => change.storedValue(id));
  const after = change.operation === 'delete' ? undefined : holderIn(kind, (id) => change.value(id));

  if (before?.licence === floating && (after?.licence !== floating || after.login !== before.login)) {
    await dropSeat(work, kind, before.login);
  }
  if (seats === 0 || after?.licence !== fixed || before?.licence === fixed) return;
  await lockFixedSeats(work);
  if ((await countFixedUsers(work))[kind] <= seats) return;

  const { schema } = change;
  const field = schema.field(licenceFields[kind]);
  const text = `No fixed ${nouns[kind]} is free for ${quote(after.login)}, as all ${seats} are in use. Choose another in ${schema.mention(field)}, or add seats.`;
  throw refusal('noFixedLicence', text, schema.subject(field, after.login));
}

/** For a user's entry that has just been written or deleted. */
export async function settleLicence(work: Work, change: Change, settings: Settings): Promise<void> {
  for (const kind of licenceKinds) await settle(work, kind, change, seatSettings(settings, kind).fixed);
}
