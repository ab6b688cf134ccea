import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';

export const roles = map.list(map.enumeration(wire.Role));
