import { noSchema, quote, warning, type PeerAnswer, type PeerMenuSource } from '@redress/model';
import { searchAtPeer } from '@redress/workflow';
import type { Expansion } from './menu-items.js';
import type { Opening } from './opening.js';

function ask(source: PeerMenuSource, { call, current, environment }: Opening, only?: string): Promise<PeerAnswer> {
  const { server, labelFields, valueField, sortOnLabel } = source;
  const wanted = { kind: 'menu', labelFields, valueField, sortOnLabel, only } as const;
  const query = { ...searchAtPeer(source, current ?? noSchema, environment), wanted };
  return call.outside.peers.ask(server, query, call.caller.context);
}

export async function expandAtPeer(source: PeerMenuSource, opening: Opening): Promise<Expansion> {
  const { items, more } = await ask(source, opening);
  const cut = warning('cutByServer', `The peer ${quote(source.server)} has cut the menu short.`);
  return { items, messages: more ? [cut] : [] };
}

/** The peer looks for the value itself, so a menu that is too long to expand can still be checked against. */
export const peerOffers = async (source: PeerMenuSource, opening: Opening, text: string): Promise<boolean> =>
  (await ask(source, opening, text)).items.length > 0;
