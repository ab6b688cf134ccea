import { isAscii, isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';

const replacement = '\uFFFD';
const sampleBytes = 64 * 1024;
/** Mail programs give these names to text in any character set. */
const meaningless = /^((us-?)?ascii|ansi_x3.*|(x-)?unknown.*|x-user-defined|default.*|[78]bit|binary|base64|hex|)$/;

/** Text that PostgreSQL and protobuf take. */
export const storable = (text: string): string => text.replaceAll('\0', '').replace(/\p{Surrogate}/gu, replacement);

export const oneLine = (text: string): string =>
  storable(text)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();

/**
 * Believes a byte-order mark, then valid UTF-8 (which other text hardly ever is), then the declared character set if the
 * bytes fit it, and otherwise guesses.
 */
export function decodeText(bytes: Buffer, declared = ''): string {
  const name = declared.trim().toLowerCase();
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === 'feff') return iconv.decode(bytes, name.includes('32') ? 'utf-32' : 'utf-16');
  const isWide = /^(utf-?(16|32)|ucs-?[24])/.test(name);
  if (isWide && bytes.includes(0)) return decodeAs(bytes, name) ?? bytes.toString();

  if (isAscii(bytes)) {
    if (/utf-?7$/.test(name)) return iconv.decode(bytes, 'utf-7');
    const isJapanese = bytes.includes('\x1b$B') || bytes.includes('\x1b$@');
    const isOtherThanAscii = !isWide && !meaningless.test(name) && !name.startsWith('utf');
    return (
      (isJapanese || isOtherThanAscii ? decodeAs(bytes, isJapanese ? 'iso-2022-jp' : name) : undefined) ??
      bytes.toString()
    );
  }
  const asUtf8 = new TextDecoder().decode(bytes);
  if (isUtf8(bytes)) return asUtf8;

  const saysUtf8 = /^utf-?8$/.test(name);
  const asDeclared = saysUtf8 || isWide || meaningless.test(name) ? undefined : decodeAs(bytes, name);
  if (asDeclared !== undefined && isMostlySound(asDeclared)) return asDeclared;
  if (isMostlySound(asUtf8, 0.2)) return asUtf8;
  return guessed(bytes);
}

function decodeAs(bytes: Buffer, name: string): string | undefined {
  // Programs that say Latin-1 write the quotes and the euro sign of Windows.
  const meant = /^(iso[-_]?8859[-_]?1|latin-?1)$/.test(name) ? 'windows-1252' : name;
  if (iconv.encodingExists(meant)) return iconv.decode(bytes, meant);
  try {
    const decoder = new TextDecoder(name);
    return iconv.encodingExists(decoder.encoding) ? iconv.decode(bytes, decoder.encoding) : decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** A stray byte does not make the character set wrong. */
function isMostlySound(text: string, tolerance = 0.1): boolean {
  const foreign = text.slice(0, sampleBytes).match(/\P{ASCII}/gu) ?? [];
  return foreign.filter((it) => it === replacement).length <= foreign.length * tolerance;
}

function guessed(bytes: Buffer): string {
  const firstHigh = bytes.findIndex((byte) => byte > 0x7f);
  const sample = bytes.subarray(Math.max(0, firstHigh - 1000), firstHigh + sampleBytes);
  // Statistics need something to count. A few accents among ASCII letters are most likely Western.
  const high = sample.filter((byte) => byte > 0x7f).length;
  const candidates = high < 8 ? [] : analyse(sample).filter(({ name }) => !/^(UTF|ISO-2022|ASCII)/.test(name));
  for (const { name, confidence } of candidates.slice(0, 3)) {
    const text = confidence > 10 ? decodeAs(bytes, name.toLowerCase()) : undefined;
    if (text !== undefined && isMostlySound(text)) return text;
  }
  return iconv.decode(bytes, 'windows-1252');
}
