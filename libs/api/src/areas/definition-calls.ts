import type { ListDefinitions, Outcome } from '@redress/model';
import type * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { listDefinitions } from './definitions.js';
import { messages } from './messages.js';
import { pageResponse } from './pages.js';

/** The fields that some kinds add to a message. */
interface Addition<Model, Wire> {
  readonly parts: map.Parts<Model, Wire>;
}

export const onSchema: Addition<{ schema?: string }, { schema: string }> = { parts: { schema: map.nonEmptyText } };

export const printed: Addition<{ qualificationText: string }, { qualificationText: string }> = {
  parts: { qualificationText: map.text },
};

interface Rpc<Request, WireRequest, Response, WireResponse> {
  readonly request: map.Mapping<Request, WireRequest>;
  readonly response: map.Mapping<Response & Outcome, WireResponse & { messages: wire.Message[] }>;
}

interface Address {
  name: string;
}

type WireListing = Omit<wire.ListSchemasRequest, 'includeHidden'>;

/** The mappings of a kind's five calls, under the names and keys that `DefinitionCalls` gives them. */
export function definitionCalls<
  Name extends string,
  Body,
  WireBody,
  Changes,
  WireChanges,
  Listing = object,
  WireOfListing = object,
  Extra = object,
  WireExtra = object,
>(
  name: Name,
  body: map.Mapping<Body, WireBody>,
  draft: map.DraftMapping<Changes, WireChanges>,
  listing?: Addition<Listing, WireOfListing>,
  extra?: Addition<Extra, WireExtra>,
) {
  const title = name.charAt(0).toUpperCase() + name.slice(1);
  const message = (parts: object) => map.message<map.Fields, map.Fields>(parts as Record<string, map.AnyMapping>);
  const address = { name: map.text };
  const answer = { [name]: body, messages };

  const calls: object = {
    [`create${title}`]: { request: message({ [name]: draft }), response: message(answer) },
    [`get${title}`]: { request: message(address), response: message({ ...answer, ...extra?.parts }) },
    [`set${title}`]: {
      request: map.update<Address & { changes: Changes }, WireUpdate>(address, draft as never),
      response: message(answer),
    },
    [`delete${title}`]: { request: message(address), response: message({ messages }) },
    [`list${title}s`]: {
      request: message({ ...listDefinitions, ...listing?.parts }),
      response: message({ [`${name}s`]: map.list(body), ...pageResponse }),
    },
  };

  type Answer = Record<Name, Body>;
  type WireAnswer = Record<Name, WireBody | undefined>;
  type WireUpdate = Address & { changes: WireChanges | undefined; updateMask: string[] | undefined };
  // The compiler cannot follow keys that are computed. It does check this type against each service's calls and RPCs.
  return calls as Record<
    `create${Capitalize<Name>}`,
    Rpc<Record<Name, Changes>, Record<Name, WireChanges | undefined>, Answer, WireAnswer>
  > &
    Record<`get${Capitalize<Name>}`, Rpc<Address, Address, Answer & Extra, WireAnswer & WireExtra>> &
    Record<`set${Capitalize<Name>}`, Rpc<Address & { changes: Changes }, WireUpdate, Answer, WireAnswer>> &
    Record<`delete${Capitalize<Name>}`, Rpc<Address, Address, object, object>> &
    Record<
      `list${Capitalize<Name>}s`,
      Rpc<
        ListDefinitions & Listing,
        WireListing & WireOfListing,
        Record<`${Name}s`, readonly Body[]> & { nextPageToken?: string },
        Record<`${Name}s`, WireBody[]> & { nextPageToken: string }
      >
    >;
}
