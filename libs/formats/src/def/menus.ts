import { limits, fieldRefIn, type Menu, type MenuItem, type MenuSource } from '@redress/model';
import type { Attributes } from './attributes.js';
import { fileLocations, menuKinds, menuRefreshes } from './codes.js';
import type { Attribute } from './continuation.js';
import { readDescribed } from './described.js';
import { Fault, Unrepresentable } from './faults.js';
import { codeIn, counts, flags, ids, integersIn } from './numbers.js';
import { readSearch } from './qualifications.js';
import { hasPeerNames, namesOfHere, type Servers } from './servers.js';
import { fixedName } from './site.js';
import { Tokens, unpack } from './tokens.js';

export function readMenu(attributes: Attributes): Menu {
  const name = attributes.required('name').value;
  if (attributes.labels.includes('encrypt-char-menu')) throw new Unrepresentable('encrypted items');
  const refresh = attributes.take('refresh-code');
  return {
    refresh: refresh ? codeIn(refresh, menuRefreshes) : 'connect',
    source: sourceIn(
      attributes.takeAll('char-menu').filter(({ value }) => value !== ''),
      attributes.dialect.servers,
    ),
    ...readDescribed(attributes, name),
  };
}

/** Every line starts with a depth and the kind of menu. */
const readHead = (tokens: Tokens) => ({
  depth: tokens.integer(counts),
  kind: tokens.knownCode(menuKinds, 'a source of type'),
});

function sourceIn(lines: readonly Attribute[], servers: Servers): MenuSource {
  const [first, second] = lines;
  const kind = first ? readHead(new Tokens(first)).kind : 'list';
  if (kind === 'dictionary') throw new Unrepresentable('the data dictionary as its source');
  if (!first || kind === 'list') return { kind: 'list', items: itemsIn(lines) };
  if (second) throw new Fault(second.line, 'The menu has a second source.');

  return unpack(first, (tokens) => {
    readHead(tokens);
    switch (kind) {
      case 'query':
      case 'queryByNames':
        return readQuery(tokens, servers, kind === 'queryByNames');
      case 'file':
        return { kind, location: tokens.code(fileLocations), file: tokens.string() };
      case 'sql':
        servers.assertHere(tokens.string());
        return { kind, labelColumns: readLevels(tokens), valueColumn: tokens.integer(ids), sql: tokens.string() };
    }
  });
}

function readQuery(tokens: Tokens, servers: Servers, byNames: boolean): MenuSource {
  const schema = fixedName(tokens.string(), 'a schema');
  if (schema === '@' || schema === '*') throw new Unrepresentable('a schema that is chosen at run time');
  const server = servers.peerNamed(tokens.string());
  const readRest = () => {
    const sortOnLabel = tokens.integer(flags) === 1;
    const qualification = tokens.atEnd ? undefined : readSearch(tokens, 0);
    return { schema, ...(qualification && { qualification }), sortOnLabel };
  };
  if (byNames) {
    if (server === undefined) throw namesOfHere();
    const readName = () => fieldRefIn(tokens.string());
    return { kind: 'peerQuery', server, labelFields: tokens.list(readName), valueField: readName(), ...readRest() };
  }

  const query = { labelFields: readLevels(tokens), valueField: tokens.integer(ids), ...readRest() };
  if (server !== undefined) return { kind: 'peerQuery', server, ...query };
  if (hasPeerNames(query.qualification)) throw namesOfHere();
  return { kind: 'query', ...query };
}

/** The fields or columns that give the labels. Zeros fill the levels that are not used. */
function readLevels(tokens: Tokens): number[] {
  const levels = integersIn(tokens.attribute, counts, tokens.next()).filter((number) => number !== 0);
  if (levels.length === 0) throw new Unrepresentable('nothing to take its labels from');
  return levels;
}

function itemsIn(lines: readonly Attribute[]): MenuItem[] {
  const top: MenuItem[] = [];
  // The items of each menu that is open, outermost first.
  const open = [top];
  for (const line of lines) {
    unpack(line, (tokens) => {
      const { depth, kind } = readHead(tokens);
      const siblings = open[depth];
      if (kind !== 'list') throw tokens.fault('is not an item, in a menu that is a list');
      if (!siblings) throw tokens.fault(`is at depth ${depth}, where no submenu is open`);
      open.length = depth + 1;

      const label = tokens.string();
      if (!tokens.atEnd) return siblings.push({ kind: 'value', label, value: tokens.string({ unterminated: true }) });
      const items: MenuItem[] = [];
      if (open.push(items) > limits.menuDepth) throw new Unrepresentable(`more than ${limits.menuDepth} levels`);
      return siblings.push({ kind: 'submenu', label, items });
    });
  }
  return top;
}
