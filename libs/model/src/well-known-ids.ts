export const coreFields = {
  entryId: 1,
  submitter: 2,
  createDate: 3,
  assignedTo: 4,
  lastModifiedBy: 5,
  modifiedDate: 6,
  status: 7,
  shortDescription: 8,
  statusHistory: 15,
} as const;

export const reservedFields = {
  loginName: 101,
  password: 102,
  emailAddress: 103,
  groupList: 104,
  groupName: 105,
  groupId: 106,
  groupType: 107,
  notifyMechanism: 108,
  licence: 109,
  fullTextLicence: 110,
  assigneeGroup: 112,
} as const;

export const fieldIds = { lastCore: 99, lastReserved: 536_870_911, last: 2_147_483_647 } as const;

export const specialGroups = {
  public: 0,
  administrator: 1,
  customize: 2,
  submitter: 3,
  assignee: 4,
  subadministrator: 5,
  assigneeGroup: 7,
} as const;

/** The first start creates these two, so their ids are the same in every install. */
export const builtInSchemas = { user: 1, group: 2 } as const;
