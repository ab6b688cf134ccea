import { ScalarType, type DescField, type DescMessage, type JsonValue } from '@bufbuild/protobuf';
import { refusal } from '@redress/model';
import { LineInput } from '../../input/line-input.js';
import { completions, typeOf } from './help.js';

/** How many more brackets a line of JSON opens than it closes. */
function opened(line: string): number {
  let depth = 0;
  let quoted = false;
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    if (character === '"') quoted = !quoted;
    else if (quoted) at += Number(character === '\\');
    else depth += Number('{['.includes(character)) - Number('}]'.includes(character));
  }
  return depth;
}

const takesPlainText = (field: DescField) =>
  field.fieldKind === 'enum' || (field.fieldKind === 'scalar' && field.scalar === ScalarType.STRING);

/** Reads calls and their requests. */
export class Input extends LineInput {
  constructor(interrupt: () => boolean) {
    super(interrupt, completions);
  }

  /** JSON that begins with `start`, and goes on for as many lines as its brackets are open. */
  async json(start: string): Promise<JsonValue> {
    const lines = [start];
    for (let depth = opened(start); depth > 0;) {
      const line = await this.answer('… ');
      lines.push(line);
      depth += opened(line);
    }
    try {
      return JSON.parse(lines.join('\n')) as JsonValue;
    } catch (thrown) {
      throw refusal('badRequest', `That is not JSON: ${thrown instanceof Error ? thrown.message : String(thrown)}.`);
    }
  }

  /** Asks for each parameter of a request. An empty answer leaves it out. */
  async parameters({ fields }: DescMessage): Promise<JsonValue> {
    const request: Record<string, JsonValue> = {};
    for (const field of fields) {
      const text = await this.answer(`  ${field.jsonName} (${typeOf(field)}): `);
      if (text.trim() !== '') request[field.jsonName] = takesPlainText(field) ? text : await this.json(text);
    }
    return request;
  }
}
