import type {
  ArithmeticOperator,
  CharacterType,
  ComparisonOperator,
  DuplicateAction,
  Field,
  FieldMap,
  FieldOption,
  FieldPermission,
  FunctionName,
  JoinMember,
  Lookup,
  Menu,
  MessageType,
  OpenSchema,
  PushFieldsAction,
  Schedule,
  StatusHistoryOperand,
  TransferMode,
  UpdateTime,
} from '@redress/model';

/** Remedy's numbers for one list of things, for use in either direction. Those from 9000 up are Redress's own. */
export class Codes<Name extends string> {
  readonly #names = new Map<number, Name>();

  constructor(readonly of: Readonly<Record<Name, number>>) {
    for (const name in of) this.#names.set(of[name], name);
  }

  nameOf(code: number): Name | undefined {
    return this.#names.get(code);
  }
}

export const dataTypes = new Codes({
  ...{ null: 0, keyword: 1, integer: 2, real: 3, character: 4, diary: 5, selection: 6, time: 7, bitmask: 8, bytes: 9 },
  ...{ decimal: 10, attachment: 11, currency: 12, date: 13, timeOfDay: 14 },
  ...{ trim: 31, control: 32, table: 33, column: 34, page: 35, pageHolder: 36, attachmentPool: 37 },
  ...{ unsignedLong: 40, coordinates: 41, view: 42, display: 43 },
});

/** Files give dates as Julian day numbers. */
export const julianDayOf1970 = 2_440_588;

/** `$NULL$` where only a keyword's number can stand. */
export const nullKeyword = -1;

export const schemaTypes = new Codes({ regular: 1, join: 2, view: 3, displayOnly: 4, vendor: 5 });
export const joinMembers = new Codes<JoinMember>({ primary: 0, secondary: 1 });
/** Where a field's values are. */
export const fieldMappings = new Codes({ none: 0, regular: 1, join: 2 });
export const schemaAccess = new Codes({ none: 0, visible: 1, hidden: 2 });
export const sortOrders = new Codes({ ascending: 1, descending: 2 });

export const fieldOptions = new Codes<FieldOption>({ required: 1, optional: 2, system: 3, displayOnly: 4 });
export const createModes = new Codes<Field['createMode']>({ open: 1, protected: 2 });
export const fieldAccess = new Codes<FieldPermission['access'] | 'none'>({ none: 0, view: 1, change: 2 });
export const lengthUnits = new Codes<Required<CharacterType>['lengthUnit']>({ bytes: 0, characters: 1 });
export const menuStyles = new Codes<Required<CharacterType>['menuStyle']>({ append: 1, overwrite: 2 });
export const queryMatches = new Codes<Required<CharacterType>['queryMatch']>({ anywhere: 1, leading: 2, equal: 3 });
export const patternKeywords = new Codes({
  ...{ $DIGIT$: 101, $ALPHA$: 102, $ALNUM$: 103, $PRINT$: 104, $UPPER$: 105, $LOWER$: 106, $MENU$: 107 },
});
export const fullTextBit = 1;

export const displayProperties = new Codes({ bounds: 3, visible: 4, label: 20 });

/** From the lowest bit of the mask up. */
export const operationBits = ['get', 'set', 'create', 'delete', 'merge', 'guide', 'service'] as const;
export const scheduleTypes = new Codes<Schedule['kind']>({ interval: 1, calendar: 2 });
export const messageTypes = new Codes<MessageType>({ note: 0, warning: 1, error: 2 });
export const notifyMechanisms = new Codes({ none: 0, notifier: 1, email: 2, default: 3, fromField: 99 });
export const gotoTargets = new Codes({ field: 1, order: 2, forward: 3, back: 4 });
export const accessOptions = new Codes({ unchanged: 0, readOnly: 1, readWrite: 2, disabled: 3 });
export const windowModes = new Codes({
  ...{ dialog: 0, search: 1, submit: 2, modifyList: 3, modifyDetails: 4, modifySplit: 5 },
  ...{ displayList: 6, displayDetails: 7, displaySplit: 8, report: 9, modify: 10, display: 11 },
});

export const containerTypes = new Codes({
  activeLink: 1,
  application: 2,
  'packing list': 3,
  filter: 4,
  'web service': 5,
});
export const referenceTypes = new Codes({ filter: 3, activeLink: 5, label: 32_774 });
/** The type of a container's owner that is a schema. */
export const schemaOwner = 2;

export const menuKinds = new Codes({ list: 1, query: 2, file: 3, sql: 4, dictionary: 6, queryByNames: 9002 });
export const menuRefreshes = new Codes<Menu['refresh']>({ connect: 1, open: 2, interval: 3 });
export const fileLocations = new Codes({ server: 1, client: 2 });

export const conditionTags = new Codes({ none: 0, and: 1, or: 2, not: 3, relation: 4, fromField: 5 });
export const relations = new Codes<ComparisonOperator | 'IN' | 'NOT IN'>({
  ...{ '=': 1, '>': 2, '>=': 3, '<': 4, '<=': 5, '!=': 6, LIKE: 7, IN: 8, 'NOT IN': 9 },
});
export const arithmeticOperators = new Codes<ArithmeticOperator | 'negate'>({
  ...{ '+': 1, '-': 2, '*': 3, '/': 4, '%': 5, negate: 6 },
});
export const operandTags = new Codes({
  ...{ field: 1, value: 2, arithmetic: 3, statusHistory: 4, valueSet: 5, currencyPart: 6 },
  ...{ transactionField: 50, storedField: 51, currentField: 99, currentStatusHistory: 9004, peerName: 9005 },
});
export const statusHistoryParts = new Codes<StatusHistoryOperand['part']>({ user: 1, time: 2 });

export const assignmentTypes = new Codes({
  ...{ value: 1, field: 2, process: 3, arithmetic: 4, function: 5, dde: 6, sql: 7, plugIn: 8 },
});
/** Servers add this to an assignment's type. */
export const assignmentTagOffset = 100;
/** In place of a field's id: every field that both schemas have. */
export const matchingIds = 98;
/** In place of a field's id, in a mapping: give the other fields their defaults. */
export const setDefaults = 97;

export const lookupNoMatch = new Codes<Lookup['noMatch']>({ error: 1, null: 2 });
export const lookupMatches = new Codes<Lookup['multipleMatches']>({ error: 1, null: 2, first: 3, pick: 4 });
export const pushNoMatch = new Codes<PushFieldsAction['noMatch']>({ error: 1, nothing: 3, create: 4 });
export const pushMatches = new Codes<PushFieldsAction['matches']>({ error: 1, first: 3, pick: 4, all: 5, nothing: 6 });

export const functions = new Codes<FunctionName>({
  ...{ DATE: 1, TIME: 2, MONTH: 3, DAY: 4, YEAR: 5, WEEKDAY: 6, HOUR: 7, MINUTE: 8, SECOND: 9 },
  ...{ TRUNC: 10, ROUND: 11, CONVERT: 12, LENGTH: 13, UPPER: 14, LOWER: 15, SUBSTR: 16, LEFT: 17, RIGHT: 18 },
  ...{ LTRIM: 19, RTRIM: 20, LPAD: 21, RPAD: 22, REPLACE: 23, STRSTR: 24, MIN: 25, MAX: 26 },
  ...{ DATEADD: 32, DATEDIFF: 33, DATENAME: 34, DATENUM: 35 },
  ...{ LENGTHC: 40, LEFTC: 41, RIGHTC: 42, LPADC: 43, RPADC: 44, STRSTRC: 45, SUBSTRC: 46 },
  ...{ BUSINESS_ADD: 9001, BUSINESS_DIFF: 9002 },
});

/** The word after `begin` for each kind of definition. */
export const objectKinds = {
  ...{ schema: 'schema', menu: 'char menu', calendar: 'redress calendar', filter: 'filter', escalation: 'escalation' },
  ...{ activeLink: 'active link', guide: 'container', adminExtension: 'admin ext' },
  ...{ peer: 'redress peer', mapping: 'distributed mapping', translation: 'redress translation' },
} as const;

export const transferModes = new Codes<TransferMode>({ dataOnly: 0, ownership: 1, independent: 2, copyAndDelete: 3 });
export const updateTimes = new Codes<UpdateTime>({ immediately: 0, hourly: 1, daily: 2, onReturn: 3, never: 4 });
export const duplicateActions = new Codes<DuplicateAction>({ error: 0, overwrite: 1, createNew: 2 });
export const eventKinds = new Codes({ trap: 0, alert: 1 });
export const translationActions = new Codes({ create: 0, clear: 1, ignore: 2 });
export const mapKinds = new Codes<FieldMap['kind']>({ sameIds: 0, custom: 1, sameNames: 2 });
export const peerAccess = new Codes<OpenSchema['access']>({ read: 1, write: 2 });
