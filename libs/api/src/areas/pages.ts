import * as map from '../mapping/index.js';
import { messages } from './messages.js';

export const pageRequest = { pageSize: map.optional(map.count), pageToken: map.nonEmptyText };

export const pageResponse = { nextPageToken: map.nonEmptyText, messages };
