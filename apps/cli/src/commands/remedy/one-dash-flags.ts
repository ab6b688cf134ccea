import type { Command } from 'commander';

/** Commander allows only one letter after a single dash, so `-lw 1` and `-lw1` are handed to it as `--lw 1`. */
export function withOneDash(command: Command, names: readonly string[]): void {
  const parseOptions = command.parseOptions.bind(command);
  const takesValue = (arg: string) =>
    command.options.some(({ short, long, required }) => required && [short, long].includes(arg));
  const respelled = (arg: string) => {
    const name = names.find((it) => arg.startsWith(`-${it}`));
    if (name === undefined) return arg;
    return arg === `-${name}` ? `--${name}` : `--${name}=${arg.slice(name.length + 1)}`;
  };

  command.parseOptions = (args) => {
    let isValue = false;
    return parseOptions(
      args.map((arg) => {
        const handed = isValue ? arg : respelled(arg);
        isValue = !isValue && takesValue(handed);
        return handed;
      }),
    );
  };
}
