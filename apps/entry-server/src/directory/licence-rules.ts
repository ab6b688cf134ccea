import {
  coreFields,
  numberIn,
  quote,
  refusal,
  reservedFields,
  textIn,
  type Settings,
  type Value,
} from '@redress/model';
import { countFixedUsers, dropSeat, lockFixedSeats, type Work } from '@redress/store';
import type { Change } from '@redress/workflow';

const [fixed, floating] = [1, 2];

/** A disabled user has no licence. */
function holderIn(valueOf: (fieldId: number) => Value) {
  const licence = numberIn(valueOf(coreFields.status)) === 0 ? numberIn(valueOf(reservedFields.licence)) : undefined;
  return { login: textIn(valueOf(reservedFields.loginName)) ?? '', licence };
}

/** For a user's entry that has just been written or deleted. */
export async function settleLicence(work: Work, change: Change, { fixedLicences }: Settings): Promise<void> {
  const before = change.stored && holderIn((id) => change.storedValue(id));
  const after = change.operation === 'delete' ? undefined : holderIn((id) => change.value(id));

  if (before?.licence === floating && (after?.licence !== floating || after.login !== before.login)) {
    await dropSeat(work, before.login);
  }
  if (fixedLicences === 0 || after?.licence !== fixed || before?.licence === fixed) return;
  await lockFixedSeats(work);
  if ((await countFixedUsers(work)) <= fixedLicences) return;

  const { schema } = change;
  const field = schema.field(reservedFields.licence);
  const text = `No fixed licence is free for ${quote(after.login)}, as all ${fixedLicences} are in use. Choose another in ${schema.mention(field)}, or add seats.`;
  throw refusal('noFixedLicence', text, schema.subject(field, after.login));
}
