const MB = 1024 * 1024;

export const limits = {
  nameLength: 254,
  entryIdLength: 15,
  storedFields: 1000,
  joinLeaves: 16,
  indexFields: 16,
  indexedTextLength: 255,
  listDescriptionWidth: 128,
  actions: 25,
  filterOrder: 1000,
  qualificationBytes: MB,
  qualificationDepth: 64,
  requestBytes: 16 * MB,
  attachmentBytes: 256 * MB,
  fileNameLength: 255,
  definitionFileBytes: 512 * MB,
  filtersPerOperation: 10_000,
  filterDepth: 25,
  menuDepth: 15,
  notifyPriority: 10,
  savedItems: 1000,
  savedItemBytes: MB,
  pickList: 1000,
  pageSize: 10_000,
  pageBytes: 32 * MB,
  hitsInPage: 100,
  /** Of each schema, in a search across schemas. */
  rankedEntries: 10_000,
  searchSeconds: 60,
  peerQuerySeconds: 10,
} as const;

/** What each type can hold, whatever a field's own limits. Times and dates span the years 1 to 9999. */
export const ranges = {
  integer: { min: -2_147_483_648, max: 2_147_483_647 },
  time: { min: -62_135_596_800, max: 253_402_300_799 },
  date: { min: -719_162, max: 2_932_896 },
  timeOfDay: { min: 0, max: 86_399 },
  decimalDigits: 38,
} as const;
