import { excerpt, quote, textFault } from '@redress/model';
import {
  Composer,
  isAlias,
  isMap,
  isScalar,
  Lexer,
  Parser,
  type Alias,
  type ParsedNode,
  type Scalar as YamlScalar,
} from 'yaml';
import { faultAt, noting, readEach, type Fault } from './faults.js';

export type Scalar = string | number | boolean | null;

interface Located {
  /** An offset in the file's text. */
  readonly at: number;
}

export interface ScalarNode extends Located {
  readonly kind: 'scalar';
  readonly value: Scalar;
}

export interface Pair {
  readonly key: ScalarNode;
  readonly value: Node;
}

export interface MappingNode extends Located {
  readonly kind: 'mapping';
  readonly pairs: ReadonlyMap<Scalar, Pair>;
}

/** A part of a document, with its aliases resolved. */
export type Node = ScalarNode | MappingNode | (Located & { readonly kind: 'list'; readonly items: readonly Node[] });

export const isNull = (node: Node): boolean => node.kind === 'scalar' && node.value === null;

/** The value of a key. One that is left empty counts as left out. */
export function valueAt(node: Node | undefined, key: string): Node | undefined {
  const value = node?.kind === 'mapping' ? node.pairs.get(key)?.value : undefined;
  return value && !isNull(value) ? value : undefined;
}

export function plain(node: Node): unknown {
  if (node.kind === 'scalar') return node.value;
  if (node.kind === 'list') return node.items.map(plain);
  return Object.fromEntries([...node.pairs].map(([key, { value }]) => [String(key), plain(value)]));
}

/** Room for the tree of the deepest qualification. */
const deepest = 300;
const growthByAliases = { times: 10, plus: 1_000_000 };
const weightOfNode = 10;
const tooDeep = `This is nested more than ${deepest} deep.`;

/** A number that would not print as it was typed, such as 007 or 1.50, stays text. */
function scalarOf({ value, source }: YamlScalar.Parsed): Scalar {
  if (typeof value === 'string' || value === null) return value;
  return (typeof value === 'number' || typeof value === 'boolean') && String(value) === source ? value : source;
}

/** An alias is followed each time that it is met, within a budget that grows with the file. */
class Resolver {
  readonly #anchors = new Map<string, { node: Node; weight: number; height: number }>();
  #weight = 0;
  #reached = 0;
  #spare: number;

  constructor(fileLength: number) {
    this.#spare = growthByAliases.plus + growthByAliases.times * fileLength;
  }

  get exhausted(): boolean {
    return this.#spare < 0;
  }

  document(root: ParsedNode): Node {
    this.#anchors.clear();
    return this.#node(root, 0);
  }

  #node(given: ParsedNode, depth: number): Node {
    const [at] = given.range;
    if (depth > deepest) throw faultAt(at, tooDeep);
    if (isAlias(given)) return this.#alias(given.source, at, depth);

    const [weight, reached] = [this.#weight, this.#reached];
    this.#reached = depth;
    this.#weight += weightOfNode;
    const node = this.#content(given, at, depth);
    if (given.anchor)
      this.#anchors.set(given.anchor, { node, weight: this.#weight - weight, height: this.#reached - depth });
    this.#reached = Math.max(reached, this.#reached);
    return node;
  }

  #alias(name: string, at: number, depth: number): Node {
    if (this.exhausted) return { kind: 'scalar', at, value: String(at) };
    const anchor = this.#anchors.get(name);
    if (!anchor) throw faultAt(at, `The alias ${quote(name)} has no anchor that ends before it.`);
    if (depth + anchor.height > deepest) throw faultAt(at, tooDeep);
    this.#reached = Math.max(this.#reached, depth + anchor.height);
    this.#weight += anchor.weight;
    if ((this.#spare -= anchor.weight) < 0) {
      throw faultAt(at, `Aliases make the file more than ${growthByAliases.times} times as large.`);
    }
    return { ...anchor.node, at };
  }

  #content(given: Exclude<ParsedNode, Alias.Parsed>, at: number, depth: number): Node {
    if (isScalar(given)) {
      const value = scalarOf(given);
      const fault = typeof value === 'string' && textFault(value);
      if (fault) throw faultAt(at, `The text ${fault}.`);
      this.#weight += String(value).length;
      return { kind: 'scalar', at, value };
    }
    if (!isMap(given)) return { kind: 'list', at, items: readEach(given.items, (it) => this.#node(it, depth + 1)) };

    const pairs = new Map<Scalar, Pair>();
    readEach(given.items, (pair) => {
      const key = this.#node(pair.key, depth + 1);
      if (key.kind !== 'scalar' || key.value === null) throw faultAt(key.at, 'A key must be a name or a number.');
      if (pairs.has(key.value)) throw faultAt(key.at, `The key ${quote(String(key.value))} is given twice.`);
      pairs.set(key.value, { key, value: pair.value ? this.#node(pair.value, depth + 1) : { ...key, value: null } });
    });
    return { kind: 'mapping', at, pairs };
  }
}

/** The parser recurses, so depth is limited while it is still reading. */
function* tokensOf(text: string) {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > deepest + 2) throw faultAt(Math.min(parser.offset, text.length), tooDeep);
  }
  yield* parser.end();
}

const quotingHint = ' A text that starts with a quotation mark or holds ": " goes on a line of its own, after "|-".';
const fromQuoting = ['UNEXPECTED_TOKEN', 'BLOCK_AS_IMPLICIT_KEY'];

/** The documents of a file that are well-formed. The faults of the others go to `found`. */
export function documentsIn(text: string, found: Fault[]): Node[] {
  const resolver = new Resolver(text.length);
  const composer = new Composer({ schema: 'core', resolveKnownTags: false, merge: false, uniqueKeys: false });
  const documents: Node[] = [];

  noting(found, () => {
    for (const { contents, errors, warnings } of composer.compose(tokensOf(text), true)) {
      const problems = [...errors, ...warnings];
      for (const { pos, message, code } of problems) {
        const hint = fromQuoting.includes(code) ? quotingHint : '';
        found.push({ at: pos[0], text: `This is not valid YAML: ${excerpt(message)}.${hint}` });
      }
      const node = problems.length === 0 && contents && noting(found, () => resolver.document(contents));
      if (resolver.exhausted) return;
      if (node && !isNull(node)) documents.push(node);
    }
  });
  return documents;
}
