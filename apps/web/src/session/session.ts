import type { Identity, Login } from '@redress/model';
import { loadPreferences } from '../preferences/preferences.js';
import { calls, isLoggedOut, keepLoginWith } from '../server/calls.js';
import { hasUnsaved } from '../ui/leave-guard.js';
import { showMessages } from '../ui/messages.js';
import { createStore, useStore } from '../ui/store.js';
import { endSession, openSession, renewSession } from './session-routes.js';

export type SessionState =
  | { readonly kind: 'unknown' | 'loggedOut' }
  | { readonly kind: 'unreachable'; readonly error: unknown }
  /** While it is expired the pages stay as they are, and their calls wait. */
  | { readonly kind: 'loggedIn'; readonly identity: Identity; readonly expired: boolean };

export const session = createStore<SessionState>({ kind: 'unknown' });

function identityIn(state: SessionState): Identity {
  if (state.kind !== 'loggedIn') throw new Error('Nobody is logged in.');
  return state.identity;
}

export const identity = (): Identity => identityIn(session.get());
export const useIdentity = (): Identity => identityIn(useStore(session));
/** All tabs share the cookie, so each tells the others whose it now is: a login name, or null. */
const tabs = new BroadcastChannel('session');
const renewEvery = 10 * 60_000;
const waitingCalls: (() => void)[] = [];
let renewedAt = 0;

function setExpired(expired: boolean): void {
  session.set({ kind: 'loggedIn', identity: identity(), expired });
  if (!expired) for (const resume of waitingCalls.splice(0)) resume();
}

function whenValid(): Promise<void> {
  const state = session.get();
  const isExpired = state.kind === 'loggedIn' && state.expired;
  return isExpired ? new Promise((resume) => waitingCalls.push(resume)) : Promise.resolve();
}

/** Only someone at work keeps a session alive. One that is left alone ends within the hour. */
function renewIfDue(): void {
  if (Date.now() - renewedAt < renewEvery) return;
  renewedAt = Date.now();
  renewSession().catch(() => undefined);
}

export async function resumeSession(): Promise<void> {
  try {
    const [verified] = await Promise.all([calls.verifyUser({}), loadPreferences().catch(() => undefined)]);
    session.set({ kind: 'loggedIn', identity: verified, expired: false });
  } catch (error) {
    session.set(isLoggedOut(error) ? { kind: 'loggedOut' } : { kind: 'unreachable', error });
    return;
  }
  keepLoginWith({ expire: () => setExpired(true), whenValid });
  for (const activity of ['keydown', 'pointerdown']) addEventListener(activity, renewIfDue, { passive: true });
}

export async function logIn(credentials: Login): Promise<void> {
  showMessages(await openSession(credentials));
  renewedAt = Date.now();
  tabs.postMessage(credentials.login);
  if (session.get().kind === 'loggedIn') setExpired(false);
  else await resumeSession();
}

/** Loading the page again leaves nothing of the user's in memory. */
export async function logOut(): Promise<void> {
  await endSession();
  tabs.postMessage(null);
  sessionStorage.clear();
  location.assign('/');
}

tabs.onmessage = ({ data: login }: MessageEvent<string | null>) => {
  const state = session.get();
  if (state.kind !== 'loggedIn') void resumeSession();
  else if (login === state.identity.user.login) setExpired(false);
  else if (hasUnsaved()) setExpired(true);
  else {
    sessionStorage.clear();
    location.reload();
  }
};
