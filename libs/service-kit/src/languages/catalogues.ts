import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Message } from '@redress/model';
import { german } from './german.js';

/** By message number. Of several templates, the first is used for which the message has all the parts. */
export type Catalogue = Readonly<Record<number, string | readonly string[]>>;

const parts = ['schema', 'field', 'value', 'text'] as const;
const placeholder = /\{(\w+)\}/g;
const partNamed = (name: string | undefined) => parts.find((part) => part === name);
const namesIn = (template: string) => [...template.matchAll(placeholder)].map(([, name]) => name);

function filled(template: string, message: Message): string | undefined {
  const valueOf = (name: string | undefined) => {
    const part = partNamed(name);
    return part && message[part];
  };
  if (namesIn(template).some((name) => valueOf(name) === undefined)) return undefined;
  // In one pass, so that braces in a user's text stay text.
  return template.replace(placeholder, (_, name: string) => (valueOf(name) ?? '').replace(/\p{Cc}/gu, ' '));
}

function textOf(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

function catalogueFrom(json: unknown): Catalogue {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) throw new Error('It is not a JSON object');
  const entries = Object.entries(json).filter(([key]) => key !== 'about');
  for (const [key, given] of entries) {
    if (!/^[1-9]\d*$/.test(key)) throw new Error(`"${key}" is not a message number`);
    for (const template of [given as unknown].flat()) {
      if (typeof template !== 'string' || template === '')
        throw new Error(`Message ${key} needs a text, or a list of texts`);
      const unknown = namesIn(template).find((name) => !partNamed(name));
      if (unknown) throw new Error(`Message ${key} has {${unknown}}, which is none of ${parts.join(', ')}`);
    }
  }
  return Object.fromEntries(entries);
}

/** The texts of messages in other languages than English. */
export class Catalogues {
  /** By language tag, in small letters. */
  readonly #all = new Map<string, Catalogue>([['de', german]]);

  /** Each `LANGUAGE.json` in the folder adds a language, or replaces some of its messages. */
  async load(folder: string): Promise<void> {
    const explained = (path: string) => (cause: unknown) => {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`REDRESS_MESSAGE_DIR: ${path} cannot be used. ${reason}.`, { cause });
    };
    const files = await readdir(folder).catch(explained(folder));
    for (const file of files.filter((name) => /^[^.].*\.json$/i.test(name)).sort()) {
      await this.#add(folder, file).catch(explained(join(folder, file)));
    }
  }

  /** `de-CH` falls back to `de`, and that to the message's own text. */
  translate(message: Message, language = 'en'): Message {
    const subtags = language.toLowerCase().split('-');
    for (; subtags.length > 0; subtags.pop()) {
      for (const template of [this.#all.get(subtags.join('-'))?.[message.number] ?? []].flat()) {
        const text = filled(template, message);
        if (text !== undefined) return { ...message, text };
      }
    }
    return message;
  }

  async #add(folder: string, file: string): Promise<void> {
    const language = file.slice(0, -'.json'.length).replaceAll('_', '-').toLowerCase();
    if (!/^[a-z]{2,3}(-[a-z\d]{2,8})*$/.test(language)) throw new Error('Name it for its language, as in fr.json');
    const catalogue = catalogueFrom(JSON.parse(textOf(await readFile(join(folder, file)))));
    this.#all.set(language, { ...this.#all.get(language), ...catalogue });
  }
}
