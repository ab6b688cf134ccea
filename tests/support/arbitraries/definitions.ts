import fc from 'fast-check';
import { among, finite, flag, int, paging, shape, some, text, time } from './basics.js';
import { diary } from './values.js';

export const retained = some(shape({ label: text, value: text }));
const points = some(shape({ x: int, y: int }));
export const properties = some(shape({ id: int, dataType: int, value: fc.oneof(among(null), finite, text, points) }));
export const described = {
  ...{ name: text, helpText: text, owner: text, lastChangedBy: text },
  ...{ modifiedTime: time, changeDiary: diary, retained },
};
export const drafted = { name: text, helpText: text, owner: text, changeNote: text };
export const listing = { ...paging, changedSince: time };
export const sort = (field) => some(shape({ field, descending: flag }));
export const displays = some(shape({ viewId: int, properties }, { label: text, hidden: flag, bounds: points }));
