import { messageNumbers, type MessageName } from '@redress/model';

// Translated by a language model. No person has reviewed it.
// Where one number covers many causes, `{text}` keeps the English particulars. That includes a missing schema or
// field, whose message can be about the definition that refers to it.

const field = 'Feld „{field}“ des Schemas „{schema}“';
const withDetails = (text: string) => `${text} ({text})`;
const missing = (what: string) => [`Es gibt ${what} „{value}“.`, withDetails(`Es gibt ${what} mit diesem Namen.`)];
const taken = (what: string) => [
  `Es gibt schon ${what} „{value}“.`,
  withDetails(`Es gibt schon ${what} mit diesem Namen.`),
];

const templates: Partial<Record<MessageName, string | readonly string[]>> = {
  processTimedOut: withDetails('Das Programm wurde nicht rechtzeitig fertig.'),
  systemFieldIgnored: `Das ${field} wird vom Server gesetzt. Der angegebene Wert wurde übergangen.`,
  nothingToChange: 'Es gibt nichts zu ändern.',
  nullsSkipped: 'Leere Werte wurden in der Statistik übergangen.',
  guest: '„{value}“ ist kein registrierter Benutzer und hat die Rechte eines Gastes.',
  fieldUnreadable: `Sie dürfen das ${field} nicht lesen.`,
  fieldUnreadableOnEntry: `Sie dürfen das ${field} in diesem Eintrag nicht lesen.`,
  cutByServer: 'Die Liste wurde an der Obergrenze des Servers abgeschnitten.',
  noFloatingLicence: 'Es ist keine Floating-Lizenz frei. Bis eine frei wird, haben Sie eine Leselizenz.',
  noFloatingFullText: 'Es ist keine Floating-Volltextlizenz frei. Bis eine frei wird, suchen Sie ohne den Index.',
  noFullTextLicence: 'Für diese Suche brauchen Sie eine Volltextlizenz.',
  fullTextOff: 'Der Volltextindex ist ausgeschaltet.',
  searchedWithoutIndex: withDetails(`Das ${field} wurde ohne den Volltextindex durchsucht.`),
  fieldsNotSearched: withDetails('Felder, deren Index noch aufgebaut wird, wurden nicht durchsucht.'),
  wordsIgnored: 'Stoppwörter werden nicht gesucht: {value}.',
  timedOut: 'Der Aufruf wurde nicht rechtzeitig fertig.',
  entryIdEmpty: 'Die Eintrags-ID ist leer.',
  entryIdTooLong: 'Die Eintrags-ID ist zu lang.',
  nameEmpty: withDetails('Ein Name ist leer.'),
  nameTooLong: withDetails('Ein Name ist zu lang.'),
  noValues: 'Es wurden keine Feldwerte angegeben.',
  tooManyFilters: withDetails('Der Vorgang hat zu viele Filter ausgeführt.'),
  filtersTooDeep: withDetails('Die Filter sind zu tief verschachtelt.'),
  noSuchEntry: ['Im Schema „{schema}“ gibt es keinen Eintrag „{value}“.', withDetails('Den Eintrag gibt es nicht.')],
  noSuchSchema: withDetails('Ein Schema wurde nicht gefunden.'),
  administratorsOnly: withDetails('Das darf nur ein Administrator.'),
  outsideLimits: [
    withDetails(`Der Wert ist für das ${field} nicht zulässig.`),
    withDetails('Der Wert ist nicht zulässig.'),
  ],
  requiredMissing: `Das ${field} muss ausgefüllt werden.`,
  fieldGivenTwice: `Das ${field} wurde zweimal angegeben.`,
  changedSinceRead: 'Der Eintrag des Schemas „{schema}“ wurde geändert, seit er gelesen wurde.',
  wrongType: [withDetails(`Der Wert passt nicht zum Typ von ${field}.`), withDetails('Der Wert hat den falschen Typ.')],
  noSuchField: withDetails('Ein Feld wurde nicht gefunden.'),
  holdsData: withDetails('Es sind noch Daten vorhanden.'),
  schemaNameTaken: ['Es gibt schon ein Schema „{schema}“.', ...taken('ein Schema')],
  noSuchGroup: missing('keine Gruppe'),
  noSuchMenu: missing('kein Menü'),
  noSuchFilter: missing('keinen Filter'),
  filterNameTaken: taken('einen Filter'),
  requiredSetToNull: `Das ${field} darf nicht geleert werden.`,
  wrongPassword: 'Das aktuelle Passwort ist falsch.',
  noWriteAccess: `Sie dürfen das ${field} nicht ändern, oder Ihnen fehlt dafür eine Schreiblizenz.`,
  noWriteAccessOnEntry: `Sie dürfen das ${field} in diesem Eintrag nicht ändern.`,
  noWriteAccessAtCreate: `Sie dürfen das ${field} in einem neuen Eintrag nicht setzen.`,
  noFieldAccess: `Sie haben keinen Zugriff auf das ${field}.`,
  entryIdTaken: 'Im Schema „{schema}“ gibt es schon einen Eintrag „{value}“.',
  activeLinkNameTaken: taken('einen Active Link'),
  noSuchActiveLink: missing('keinen Active Link'),
  divisionByZero: withDetails('Es wurde durch null geteilt.'),
  passwordInQualification: `Eine Suche darf das Passwort im ${field} nicht verwenden.`,
  noSchemaAccess: 'Sie haben keinen Zugriff auf das Schema „{schema}“.',
  menuNameTaken: taken('ein Menü'),
  unqualifiedSearch: 'Dieser Server erlaubt keine Suche ohne Bedingung.',
  noSuchEscalation: missing('keine Eskalation'),
  escalationNameTaken: taken('eine Eskalation'),
  submitterLocked: `Dieser Server sperrt das ${field}, sobald es gesetzt ist.`,
  noMatch: withDetails('Kein Eintrag erfüllt die Bedingung.'),
  multipleMatches: withDetails('Mehrere Einträge erfüllen die Bedingung.'),
  notUnique: withDetails('Ein anderer Eintrag hat schon diese Werte.'),
  databaseFailed: withDetails('Eine Datenbankoperation ist fehlgeschlagen.'),
  noSuchUser: missing('keinen Benutzer'),
  authenticationFailed: [
    'Die Anmeldung als „{value}“ ist fehlgeschlagen: Der Name oder das Passwort ist falsch.',
    'Sie sind nicht angemeldet, oder die Anmeldung ist abgelaufen.',
  ],
  unknownFieldInText: withDetails('Die Bedingung nennt ein unbekanntes Feld.'),
  internalError: withDetails('Im Server ist ein unerwarteter Fehler aufgetreten.'),
  badRequest: withDetails('Die Anfrage ist fehlerhaft.'),
  badSyntax: withDetails('Der Text hat einen Syntaxfehler.'),
  pastLimit: withDetails('Eine Obergrenze wurde überschritten.'),
  tooManyLogins: withDetails('Zu viele Anmeldungen sind fehlgeschlagen.'),
  busy: 'Der Server ist ausgelastet. Versuchen Sie es noch einmal.',
  noFixedLicence: 'Für „{value}“ ist keine feste Lizenz frei.',
};

export const german = Object.fromEntries(
  Object.entries(templates).map(([name, template]) => [messageNumbers[name as MessageName], template]),
);
