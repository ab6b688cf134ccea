import { status } from '@grpc/grpc-js';
import { firstWorkflowMessage, messageNumbers, type MessageName } from '@redress/model';

const namesByCode: [status, MessageName[]][] = [
  [status.UNAUTHENTICATED, ['authenticationFailed', 'wrongPassword']],
  [
    status.PERMISSION_DENIED,
    [
      'administratorsOnly',
      'administratorsOnlyField',
      'notForGuests',
      'customizeOnly',
      'noSchemaAccess',
      'noAdminExtensionAccess',
      'noFieldAccess',
      'noWriteAccess',
      'noWriteAccessOnEntry',
      'noWriteAccessAtCreate',
      'submitterLocked',
      'passwordInQualification',
    ],
  ],
  [
    status.NOT_FOUND,
    [
      'noSuchEntry',
      'noAttachment',
      'noSuchSchema',
      'noSuchUser',
      'noSuchRecipient',
      'noSuchJob',
      'noSuchSavedItem',
      'noSuchWebhook',
      'noSuchAssociation',
      'noSuchFilter',
      'noSuchEscalation',
      'noSuchActiveLink',
      'noSuchGuide',
      'noSuchMenu',
      'noSuchCalendar',
      'noSuchKeptObject',
      'noSuchItem',
      'noSuchVersion',
      'noSuchAdminExtension',
    ],
  ],
  [
    status.ALREADY_EXISTS,
    [
      'schemaNameTaken',
      'filterNameTaken',
      'escalationNameTaken',
      'activeLinkNameTaken',
      'guideNameTaken',
      'menuNameTaken',
      'calendarNameTaken',
      'keptNameTaken',
      'adminExtensionNameTaken',
      'fieldNameTaken',
      'fieldIdTaken',
      'entryIdTaken',
      'notUnique',
    ],
  ],
  [status.ABORTED, ['changedSinceRead']],
  [
    status.FAILED_PRECONDITION,
    [
      'holdsData',
      'noFixedLicence',
      'noMailAddress',
      'escalationDisabled',
      'escalationRunning',
      'jobRunning',
      'notRenewable',
      'stillReferenced',
      'builtInKept',
      'coreFieldKept',
      'unqualifiedSearch',
      'noMatch',
      'multipleMatches',
      'tooManyFilters',
      'filtersTooDeep',
      'unsupported',
      'notAllowedByOperator',
      'cannotRunProcess',
      'processFailed',
      'processTimedOut',
    ],
  ],
  [status.RESOURCE_EXHAUSTED, ['tooManyLogins', 'uploadQuota']],
  [status.UNAVAILABLE, ['cannotConnect', 'busy']],
  [status.DEADLINE_EXCEEDED, ['timedOut']],
  [status.INTERNAL, ['internalError', 'databaseFailed']],
];

const codes = new Map<number, status>(
  namesByCode.flatMap(([code, names]) => names.map((name) => [messageNumbers[name], code] as const)),
);

/** The gRPC status of a refusal with this number. */
export const statusCodeOf = (number: number): status =>
  number >= firstWorkflowMessage ? status.FAILED_PRECONDITION : (codes.get(number) ?? status.INVALID_ARGUMENT);
