import type { Identity } from '@redress/model';
import type { Command } from 'commander';
import { clientCommand, loadLayout, reporting, show, withClient, type AccessOptions } from './client-command.js';
import { safeLine } from './output/safe-text.js';

const loadAccess = async () => ({
  ...(await import('./access/sign-in.js')),
  ...(await import('./access/saved-logins.js')),
});

const logIn = (name: string | undefined, options: AccessOptions) =>
  reporting(options, async (output) => {
    const { destinationOf, endLogin, logInAnew, saveLogin } = await loadAccess();
    const { server, saved } = await destinationOf(options);
    const client = await logInAnew(server, { ...options, user: name ?? options.user });
    client.close();

    const { token, expireTime, ...identity } = client.identity;
    const user = identity.user.login;
    await saveLogin(server, { server, user, token });
    if (saved) await endLogin(saved).catch(() => undefined);
    await show(output, {
      data: { server, expireTime: new Date(expireTime * 1000), ...identity },
      lines: () => [safeLine(`Logged in to ${server} as ${user}.`)],
    });
  });

const logOut = (options: AccessOptions) =>
  reporting(options, async (output) => {
    const { destinationOf, endLogin, saveLogin } = await loadAccess();
    const { server, saved } = await destinationOf(options);
    if (saved) {
      // First, so that no token stays on this machine if the server cannot be reached.
      await saveLogin(server, undefined);
      await endLogin(saved);
    }
    await show(output, {
      data: { server, loggedOut: saved !== undefined, messages: [] },
      lines: () => [safeLine(saved ? `Logged out of ${server}.` : `No login is saved for ${server}.`)],
    });
  });

const rolesOf = (identity: Identity) => [
  ...(['administrator', 'subadministrator', 'customize'] as const).filter((role) => identity[role]),
  ...(identity.user.guest ? ['guest'] : []),
];

const whoAmI = (options: AccessOptions) =>
  withClient(options, async (client) => {
    const { server } = client.connection;
    const { expireTime, ...identity } = await client.verify();
    const { user } = identity;
    const facts = [
      ['Server', server],
      ['User', user.login],
      ['Full name', user.fullName],
      ['Email', user.email],
      ['Licence', user.licence],
      ['Groups', user.groups.join(', ')],
      ['Roles', rolesOf(identity).join(', ')],
    ] as const;
    return {
      data: { server, expireTime: new Date(expireTime * 1000), ...identity },
      lines: async () => (await loadLayout()).details(facts.filter(([, value]) => value !== '')),
    };
  });

export function addLoginCommands(program: Command): void {
  clientCommand(program, 'login [name]').description('log in, and save the token for later commands').action(logIn);
  clientCommand(program, 'logout').description('end the saved login').action(logOut);
  clientCommand(program, 'whoami').description('show the server and the user that commands use').action(whoAmI);
}
