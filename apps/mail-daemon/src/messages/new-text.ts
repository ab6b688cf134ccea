import {
  beginsForward,
  dateLabel,
  deviceSignature,
  fromLabel,
  isAttribution,
  isForwardSubject,
  originalRule,
  startsAttribution,
  subjectLabel,
} from './quote-signs.js';

const isQuoted = (line: string | undefined) => /^ {0,3}>/.test(line ?? '');
const isRule = (line: string) => /^[-_]{8,}$/.test(line);

/** "See my answers below": the writer has typed into a copy that has no quote marks. */
const pointsBelow =
  /\b(inline|in-line|(answers?|comments?|repl(y|ies)|responses?|notes?|see)\b[^.\n]{0,30}\b(below|in (red|blue|green|bold))|(antwort|kommentar|siehe)[^.\n]{0,30}\b(unten|im text)|(réponses?|commentaires?|voir)[^.\n]{0,30}ci-dessous|(respuestas?|comentarios?)[^.\n]{0,30}abajo|risposte[^.\n]{0,30}sotto)\b/i;

/**
 * A reply's text without what it quotes. In doubt, text stays: whatever stands between or below quotes, quotes that
 * nothing introduces and that the writer goes on after, and all that follows the start of a forwarded message.
 */
export function newTextOf(text: string, subject: string): string {
  if (isForwardSubject(subject)) return text;
  const lines = text.split('\n');
  const forward = lines.findIndex((line, at) => beginsOwnForward(line, lines[at - 1]));
  const own = forward < 0 ? lines : lines.slice(0, forward);

  const copy = own.findIndex((_, at) => beginsCopy(own, at));
  if (
    copy >= 0 &&
    !pointsBelow.test(
      own
        .slice(0, copy)
        .filter((line) => !isQuoted(line))
        .join('\n'),
    )
  ) {
    return joined(withoutQuotes(own.slice(0, copy)));
  }
  return joined([...withoutQuotes(own), '', ...(forward < 0 ? [] : lines.slice(forward))]);
}

/** Apple Mail puts the line that begins a forward inside the quote. One within a quote's text is that of earlier mail. */
function beginsOwnForward(line: string, before: string | undefined): boolean {
  if (!isQuoted(line)) return beginsForward(line.trim());
  return !isQuoted(before) && !isAttribution(before ?? '') && beginsForward(line.replace(/^ *>/, '').trim());
}

/** The start of an earlier mail that is copied without quote marks, and so runs to the end. */
function beginsCopy(lines: readonly string[], at: number): boolean {
  const line = lines[at]?.trim() ?? '';
  if (line === '' || isQuoted(line)) return false;
  if (originalRule.test(line)) return !isQuoted(nextText(lines, at + 1));
  const length = attributionAt(lines, at);
  // "On Monday at 9:05 the vendor wrote:" can be the writer's own words, unless it has an address.
  if (length > 0)
    return (
      lines
        .slice(at, at + length)
        .join('')
        .includes('@') && !isQuoted(nextText(lines, at + length))
    );
  if (!fromLabel.test(line)) return false;
  const following = lines.slice(at + 1, at + 12).map((it) => it.trim());
  return following.some((it) => dateLabel.test(it)) && following.some((it) => subjectLabel.test(it));
}

const nextText = (lines: readonly string[], from: number) => lines.slice(from, from + 5).find((it) => it.trim() !== '');

/** How many lines the attribution takes that starts here, since programs wrap it. 0 if there is none. */
function attributionAt(lines: readonly string[], at: number): number {
  const first = lines[at]?.trim() ?? '';
  if (isAttribution(first)) return 1;
  if (first.length < 40 || !startsAttribution.test(first)) return 0;
  const isWhole = (length: number) => {
    const parts = lines.slice(at, at + length).map((it) => it.trim());
    const rest = parts.slice(1);
    const isOneText = rest.every(
      (it) => it !== '' && !isQuoted(it) && !(startsAttribution.test(it) && isAttribution(it)),
    );
    return isOneText && isAttribution(parts.join(' '));
  };
  return [2, 3].find(isWhole) ?? 0;
}

function withoutQuotes(lines: readonly string[]): string[] {
  const kept: string[] = [];
  const signature = lines.findLastIndex((line) => line.trimEnd() === '--');
  const lastOwn = lines
    .slice(0, signature < 0 ? undefined : signature)
    .findLastIndex((line) => line.trim() !== '' && !isQuoted(line));
  let isIntroduced = false;

  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? '';
    if (isQuoted(line)) {
      // Without an introduction, ">" within the text may as well be a prompt that the writer has pasted.
      isIntroduced ||= isAttribution(line.replace(/^[> ]+/, ''));
      if (!isIntroduced && at < lastOwn) kept.push(line);
      continue;
    }
    const length = originalRule.test(line.trim()) ? 1 : attributionAt(lines, at);
    if (length > 0 && isQuoted(nextText(lines, at + length))) {
      isIntroduced = true;
      at += length - 1;
    } else if (line.trim() !== '' || kept.at(-1)?.trim() !== '') kept.push(line);
  }
  const isLeftOver = (line: string) => line === '' || isRule(line) || deviceSignature.test(line);
  return kept.slice(0, kept.findLastIndex((line) => !isLeftOver(line.trim())) + 1);
}

const joined = (lines: readonly string[]) => lines.join('\n').replace(/^\n+/, '').trimEnd();
