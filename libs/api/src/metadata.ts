import { Metadata } from '@grpc/grpc-js';
import { refusal, textFault, type CallContext } from '@redress/model';
import { headerNames } from './header-names.js';
import { checkedZone, preferredLanguage } from './locale-headers.js';

/** The part of a call's context that travels in headers. gRPC itself carries the deadline and cancellation. */
export interface CallHeaders extends Pick<CallContext, 'token' | 'locale'> {
  /** Names the call in logs. */
  readonly requestId?: string;
}

const longestDateFormat = 254;

/** Printable ASCII, with no space at either end. */
const fitsHeader = (text: string) => /^[!-~]([ -~]*[!-~])?$/.test(text);

function checkedDateFormat(format: string): string {
  const fault =
    format.length > longestDateFormat ? `is longer than ${longestDateFormat} characters` : textFault(format);
  if (fault) throw refusal('badRequest', `The date format ${fault}.`);
  return format;
}

/** On the gateway's answer to `VerifyUser`: the web app's URL, or `:PORT` for the gateway's own host. */
export const webAddressTrailer = 'redress-web-address';

/** Throws a `Refusal` for a token, zone or date format that cannot be one. */
export function toMetadata({ token, locale: { zone, language, dateFormat }, requestId }: CallHeaders): Metadata {
  const metadata = new Metadata();
  if (token) {
    if (!fitsHeader(token)) throw refusal('authenticationFailed', 'The token is not valid. Log in again.');
    metadata.set(headerNames.authorization, `Bearer ${token}`);
  }
  if (zone) metadata.set(headerNames.zone, checkedZone(zone));
  if (language && fitsHeader(language)) metadata.set(headerNames.language, language);
  if (dateFormat) {
    if (fitsHeader(checkedDateFormat(dateFormat))) metadata.set(headerNames.dateFormat, dateFormat);
    else metadata.set(headerNames.dateFormatBytes, Buffer.from(dateFormat));
  }
  if (requestId && fitsHeader(requestId)) metadata.set(headerNames.requestId, requestId);
  return metadata;
}

/** Reads HTTP headers, or any others. Throws a `Refusal` for an unknown zone or a bad date format. */
export function fromHeaders(header: (name: string) => string | undefined): CallHeaders {
  const zone = header(headerNames.zone);
  const languages = header(headerNames.language);
  const language = languages && preferredLanguage(languages);
  const dateFormat = header(headerNames.dateFormat);
  const requestId = header(headerNames.requestId);
  return {
    token: /^(?:Bearer|AR-JWT) +(\S+)/i.exec(header(headerNames.authorization) ?? '')?.[1],
    locale: {
      ...(zone && { zone: checkedZone(zone) }),
      ...(language && { language }),
      ...(dateFormat && { dateFormat: checkedDateFormat(dateFormat) }),
    },
    ...(requestId && { requestId: requestId.slice(0, 128) }),
  };
}

/** As `fromHeaders`. */
export const fromMetadata = (metadata: Metadata): CallHeaders =>
  fromHeaders((name) => {
    const bytes = name === headerNames.dateFormat ? metadata.get(headerNames.dateFormatBytes)[0] : undefined;
    return (bytes ?? metadata.get(name)[0])?.toString();
  });
