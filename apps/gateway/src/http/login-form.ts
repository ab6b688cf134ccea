import { isUtf8 } from 'node:buffer';
import { refusal, type Login } from '@redress/model';
import { parseParameters } from '../rest/parameters.js';

const longestForm = 64 * 1024;

export function credentialsIn(body: Buffer): Login {
  if (body.length > longestForm) throw refusal('pastLimit', `A login form can hold ${longestForm} bytes.`);
  const form = isUtf8(body) ? parseParameters(body.toString()) : undefined;
  const login = form?.get('username');
  if (login === undefined) throw refusal('badRequest', 'The body must be a form: username=NAME&password=PASSWORD.');
  return { login, password: form?.get('password') ?? '' };
}
