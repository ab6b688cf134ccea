export { noSuchPart, plainParts, readerOf, type Arrival } from './event-parts.js';
export { valueFor } from './filling.js';
export { isConstant, templateFault } from './templates.js';
export { byTurn, translatorsOf, tryEvent, usuallyOpen, type Filled, type Translating } from './translator.js';
export { isOid, trapNameOf, trapOidNamed, trapOidOf, withoutLeadingDot } from './traps.js';
export { longestWildcard } from './wildcards.js';
