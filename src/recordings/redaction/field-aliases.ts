// Other names for fields whose own name says nothing, taken from their neighbours and from the request's path.

import type { Field } from '../content/fields';

const OAUTH_NEIGHBOUR = /^(state|grant_type|redirect_uri|client_id)$/;
const CHECKS_A_CODE = /verif|otp|mfa|2fa|two.?factor|challenge|confirm|log.?in|sign.?in|auth/i;

/** Whether a JSON field of this name can give or get an alias. */
export function takesPartInAliases(name: string): boolean {
  return /^(code|name|key|value)$/i.test(name) || OAUTH_NEIGHBOUR.test(name);
}

/** For each such field, a path to judge it by. `urlPath` is set if the page sends the fields. */
export function aliasesOf(fields: Field[], urlPath = ''): Map<Field, string[]> {
  const named = (pattern: RegExp) => fields.filter(({ path }) => pattern.test(path.at(-1) ?? ''));
  const holderOf = ({ path }: Field) => path.slice(0, -1).join();
  const aliases = new Map<Field, string[]>();
  const code = fields.find(({ path }) => path.length === 1 && path[0] === 'code');
  if (code && named(OAUTH_NEIGHBOUR).length > 0) aliases.set(code, ['code', 'auth_code']);
  else if (code && CHECKS_A_CODE.test(urlPath)) aliases.set(code, ['code', 'pin']);
  // As in { "name": "password", "value": "…" }.
  const values = named(/^value$/i);
  const labels = new Map(
    values.length > 0 ? named(/^(name|key)$/i).map((field) => [holderOf(field), field.value]) : [],
  );
  for (const field of values) {
    const label = labels.get(holderOf(field)) ?? '';
    if (/^[\w.[\]-]+$/.test(label)) aliases.set(field, [...field.path, label]);
  }
  return aliases;
}
