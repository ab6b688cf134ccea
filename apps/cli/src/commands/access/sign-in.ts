import { callerLocale, connect, login, type Client, type LoggedInClient } from '@redress/client';
import { messageNumbers, refusal, Refusal, type Message } from '@redress/model';
import { defaultServer, type AccessOptions } from '../client-command.js';
import { canPrompt, prompt } from './prompts.js';
import { savedLogins, type SavedLogin } from './saved-logins.js';

const logoutTimeout = 5000;
const exitCodes = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 };

/** The server that a command is for, and the login that is saved for that very server. */
export async function destinationOf(options: AccessOptions): Promise<{ server: string; saved?: SavedLogin }> {
  const logins = await savedLogins();
  const server = options.server || (logins[0]?.server ?? defaultServer);
  return { server, saved: logins.find((saved) => saved.server === server) };
}

export async function logInAnew(server: string, { user, password }: AccessOptions): Promise<LoggedInClient> {
  if ((!user || password === undefined) && !canPrompt()) {
    const advice = 'Run "redress login" in a terminal, or set REDRESS_USER and REDRESS_PASSWORD.';
    throw refusal('authenticationFailed', `A ${user ? 'password' : 'login'} for ${server} is needed. ${advice}`);
  }
  return login({
    server,
    user: user || (await prompt(`User at ${server}: `)),
    password: password ?? (await prompt('Password: ', { hidden: true })),
    locale: callerLocale(),
  });
}

const hasEnded = (thrown: unknown): thrown is Refusal =>
  thrown instanceof Refusal && thrown.number === messageNumbers.authenticationFailed;

/** Ends a token. One that has ended already is as good. */
export async function endLogin({ server, token }: { server: string; token: string | undefined }): Promise<void> {
  const client = connect({ server, token, timeout: logoutTimeout });
  try {
    await client.logout();
  } catch (thrown) {
    if (!hasEnded(thrown)) throw thrown;
  } finally {
    client.close();
  }
}

type Work = (client: Client, greeting: readonly Message[]) => Promise<void>;

async function withSavedLogin({ server, token }: SavedLogin, work: Work): Promise<void> {
  const client = connect({ server, token, locale: callerLocale() });
  try {
    await work(client, []);
  } catch (thrown) {
    if (!hasEnded(thrown)) throw thrown;
    throw refusal('authenticationFailed', `The saved login for ${server} has ended. Run "redress login" again.`);
  } finally {
    client.close();
  }
}

async function withOwnLogin(client: LoggedInClient, work: Work): Promise<void> {
  // The command's own result matters more than a token that will expire anyway.
  const leave = () => client.logout({ deadline: Date.now() + logoutTimeout }).catch(() => undefined);
  for (const [signal, code] of Object.entries(exitCodes)) {
    process.once(signal, () => void leave().then(() => process.exit(code)));
  }
  try {
    await work(client, client.identity.messages);
  } finally {
    await leave();
    client.close();
  }
}

/** Works under the saved login, unless the caller names another user or gives a name and a password. */
export async function signedIn(options: AccessOptions, work: Work): Promise<void> {
  const { server, saved } = await destinationOf(options);
  const { user, password } = options;
  if (saved && (!user || (user === saved.user && password === undefined))) return withSavedLogin(saved, work);
  return withOwnLogin(await logInAnew(server, options), work);
}
