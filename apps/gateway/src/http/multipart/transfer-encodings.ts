import { quote, refusal } from '@redress/model';

/** `Buffer.from` skips what is not Base64, which would store a damaged file without a word. */
async function* fromBase64(content: AsyncIterable<Buffer>, part: string): AsyncGenerator<Buffer> {
  const fault = () => refusal('badRequest', `The part ${quote(part)} is marked as base64, but is not.`);
  let rest = '';
  for await (const piece of content) {
    const text = rest + piece.toString('latin1').replace(/[ \t\r\n]+/g, '');
    const padding = text.indexOf('=');
    const digits = padding < 0 ? text.length : padding;
    if (/[^\w+/=-]/.test(text) || !/^={0,2}$/.test(text.slice(digits))) throw fault();
    const whole = digits - (digits % 4);
    rest = text.slice(whole);
    yield Buffer.from(text.slice(0, whole), 'base64');
  }
  if (/^[^=]=*$/.test(rest)) throw fault();
  yield Buffer.from(rest, 'base64');
}

export function decoded(content: AsyncIterable<Buffer>, encoding: string, part: string): AsyncIterable<Buffer> {
  if (encoding === 'base64') return fromBase64(content, part);
  if (['', 'binary', '8bit', '7bit'].includes(encoding)) return content;
  const text = `The part ${quote(part)} has the transfer encoding ${quote(encoding)}. Use binary or base64.`;
  throw refusal('badRequest', text);
}
