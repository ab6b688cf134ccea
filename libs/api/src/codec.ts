import { BinaryReader, type BinaryWriter } from '@bufbuild/protobuf/wire';
import { error, excerpt, quote, Refusal, type Message } from '@redress/model';
import { deepestTree, malformed, Malformed, tooDeep, type Fault, type Mapping } from './mapping/index.js';

/** Turns a request or a response of the model into protobuf bytes, and back. Both ways throw a `Refusal` for bad input. */
export interface Codec<Model> {
  encode(model: Model): Uint8Array;
  decode(bytes: Uint8Array): Model;
}

export interface GeneratedType<Wire> {
  encode(message: Wire): BinaryWriter;
  decode(input: BinaryReader): Wire;
}

type Side = 'request' | 'response';

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictUtf8.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Bad bytes become lone surrogates, which good bytes never give, so that the mapping can say where they were. */
function decodeText(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  return text.includes('\uFFFD') && !isUtf8(bytes) ? text.replaceAll('\uFFFD', '\uDCFF') : text;
}

class Reader extends BinaryReader {
  // The generated decoders count their depth here, and stop at 100. A legal qualification can be deeper, since a node
  // of its tree is two messages, so the count starts below zero.
  __tsProtoDecodeDepth = -2 * deepestTree;
}

function read<Wire>(type: GeneratedType<Wire>, bytes: Uint8Array): Wire {
  try {
    return type.decode(new Reader(bytes, decodeText));
  } catch (thrown) {
    const reason = thrown instanceof Error ? thrown.message : String(thrown);
    throw reason.includes('recursion') ? tooDeep() : malformed(`is not valid protobuf (${reason})`);
  }
}

const pathText = (path: Fault['path']) =>
  path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index > 0 ? `.${key}` : key)).join('');

function messageOf({ name, problem, path, field, value }: Fault, side: Side, schema: string | undefined): Message {
  const ofSchema = schema === undefined ? '' : ` schema ${quote(schema)}`;
  const whole =
    field === undefined
      ? `the ${side}${ofSchema && ` for${ofSchema}`}`
      : `the value for field ${quote(field)}${ofSchema && ` of${ofSchema}`}`;
  const text =
    path.length > 0 ? `In ${whole}, "${excerpt(pathText(path), 120)}" ${problem}.` : `T${whole.slice(1)} ${problem}.`;

  return error(side === 'request' ? name : 'internalError', text, {
    ...(schema !== undefined && { schema: excerpt(schema) }),
    ...(field !== undefined && { field: excerpt(field) }),
    ...(value !== undefined && { value }),
  });
}

function refusalOf(thrown: unknown, side: Side, content: unknown): unknown {
  if (!(thrown instanceof Malformed)) return thrown;
  const named = typeof content === 'object' && content !== null && 'schema' in content ? content.schema : undefined;
  const schema = typeof named === 'string' && named !== '' ? named : undefined;
  return new Refusal(thrown.faults.map((fault) => messageOf(fault, side, schema)));
}

export function codec<Model, Wire>(type: GeneratedType<Wire>, mapping: Mapping<Model, Wire>, side: Side): Codec<Model> {
  return {
    encode(model) {
      try {
        return type.encode(mapping.toWire(model)).finish();
      } catch (thrown) {
        throw refusalOf(thrown, side, model);
      }
    },
    decode(bytes) {
      let wire: Wire | undefined;
      try {
        wire = read(type, bytes);
        return mapping.fromWire(wire);
      } catch (thrown) {
        throw refusalOf(thrown, side, wire);
      }
    },
  };
}
