import type { PlainInput } from '@redress/client';
import { limits, quote, refusal } from '@redress/model';
import jsonc, { type Node, type ParseError } from 'jsonc-parser';
import { spaced } from '../output/wording.js';
import { bytesOf, nameOf } from './files.js';

/** By the byte-order mark, or else by the zero byte that UTF-16 gives the first character of any JSON. */
function encodingOf([first, second]: Buffer): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

async function textOf(path: string, name: string): Promise<string> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of bytesOf(path)) {
    parts.push(part);
    size += part.length;
    if (size > 2 * limits.requestBytes) {
      throw refusal('pastLimit', `${name} is too large: a request can hold ${limits.requestBytes} bytes.`);
    }
  }
  const bytes = Buffer.concat(parts);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = lineAt(new TextDecoder(encoding).decode(bytes).split('\uFFFD', 1).join(''));
    throw refusal('badRequest', `Line ${line} of ${name} is not valid ${encoding.toUpperCase()}. Save it as UTF-8.`);
  }
}

const lineAt = (textBefore: string) => textBefore.split(/\r\n?|\n/).length;

function treeOf(text: string, name: string): Node {
  const errors: ParseError[] = [];
  let tree;
  try {
    tree = jsonc.parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    throw refusal('badRequest', `${name} is nested too deeply.`);
  }
  const [first] = errors;
  if (first) {
    const reason = spaced(jsonc.printParseErrorCode(first.error)).trim();
    throw refusal('badRequest', `Line ${lineAt(text.slice(0, first.offset))} of ${name} is not valid JSON: ${reason}.`);
  }
  if (tree?.type !== 'object') throw refusal('badRequest', `${name} must hold one JSON object, of values by field.`);
  return tree;
}

const membersOf = (object: Node) =>
  (object.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    key && value ? [[String(key.value), value] as const] : [],
  );

function valueOf(node: Node, text: string): PlainInput {
  const source = text.slice(node.offset, node.offset + node.length);
  // A double would lose digits of a long decimal.
  if (node.type === 'number' && /^-?[\d.]{16,}$/.test(source)) return { type: 'decimal', value: source };
  // The SDK checks the shape.
  return node.value === '' ? null : (jsonc.getNodeValue(node) as PlainInput);
}

/** Reads a JSON object of values by field. It can also stand under `values`, as `entry get --json` prints it. */
export async function valuesInFile(path: string): Promise<Map<string, PlainInput>> {
  const name = path === '-' ? nameOf(path) : quote(path);
  const text = await textOf(path, name);
  const members = membersOf(treeOf(text, name));
  const [, wrapped] = members.find(([key, node]) => key === 'values' && node.type === 'object') ?? [];

  const values = new Map<string, PlainInput>();
  for (const [field, node] of wrapped ? membersOf(wrapped) : members) {
    if (values.has(field)) {
      const line = lineAt(text.slice(0, node.offset));
      throw refusal('fieldGivenTwice', `Line ${line} of ${name} gives ${quote(field)} a second time.`, { field });
    }
    values.set(field, valueOf(node, text));
  }
  return values;
}
