import { quote, refusal } from '@redress/model';
import { LRUCache } from 'lru-cache';

// Intl is slow, and callers send the same few values again and again.
const remembering = (work: (given: string) => string) => {
  const cache = new LRUCache<string, string>({ max: 500, memoMethod: (given) => work(given) });
  return (given: string) => cache.memo(given);
};

export const checkedZone = remembering((zone) => {
  try {
    new Intl.DateTimeFormat('en-US', { timeZone: zone });
    return zone;
  } catch {
    throw refusal('badRequest', `The time zone ${quote(zone)} is unknown. Give an IANA name such as Europe/Berlin.`);
  }
});

function canonical(tag: string): string {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(tag)[0] ?? '';
  } catch {
    return '';
  }
}

/** The known language that an `accept-language` header prefers, or the empty string. */
export const preferredLanguage = remembering((header) => {
  const offers = header.split(',', 20).map((offer) => {
    const [tag = '', weight = ''] = offer.split(';');
    return { tag: canonical(tag.trim()), weight: Number(/^\s*q=([\d.]+)/i.exec(weight)?.[1] ?? 1) };
  });
  return offers.filter(({ tag, weight }) => tag && weight > 0).sort((a, b) => b.weight - a.weight)[0]?.tag ?? '';
});
