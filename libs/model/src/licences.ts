import type { Settings } from './definitions/settings.js';
import { reservedFields } from './well-known-ids.js';

/** What a seat is for. A user has a licence of each kind. */
export const licenceKinds = ['write', 'fullText'] as const;
export type LicenceKind = (typeof licenceKinds)[number];

/** The field of the User schema that holds each: 0 for no seat, 1 for fixed, 2 for floating. */
export const licenceFields = { write: reservedFields.licence, fullText: reservedFields.fullTextLicence } as const;

/** A number of seats is unlimited if it is 0. */
export const seatSettings = (it: Settings, kind: LicenceKind) =>
  kind === 'write'
    ? { fixed: it.fixedLicences, floating: it.floatingLicences, hours: it.floatingTimeoutHours }
    : { fixed: it.fullTextFixedLicences, floating: it.fullTextFloatingLicences, hours: it.fullTextTimeoutHours };

/** How many enabled users have a fixed licence. */
export type FixedUsers = Readonly<Record<LicenceKind, number>>;
