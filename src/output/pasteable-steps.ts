// Keeps the steps that a message proposes working after their secrets were hidden.

const STEP_LINE = /^ *(?:Given|When|Then|And) .*/gm;
const QUOTED = /"(?:[^"\\]|\\.)*"/g;
const PLACEHOLDER = '_REDACTED_';

/** In each line that is a step, a target matches any value where it had a secret, and a file gets a plain name. */
export function keepStepsPasteable(redacted: string): string {
  return redacted.replace(STEP_LINE, (step) =>
    step.replace(QUOTED, (quoted) => {
      if (!quoted.includes(PLACEHOLDER)) return quoted;
      const argument = quoted.slice(1, -1);
      return `"${argument.includes('/') ? anyValueIn(argument) : `redacted${/\.[a-z]{2,5}$/.exec(argument)?.[0] ?? ''}`}"`;
    }),
  );
}

/** A path segment becomes `*`. A query parameter is left out, since a target ignores those that it does not name. */
function anyValueIn(target: string): string {
  const [address = '', query = ''] = target.split('?');
  const segments = address.split('/').map((segment) => (segment.includes(PLACEHOLDER) ? '*' : segment));
  const parameters = query.split('&').filter((parameter) => parameter && !parameter.includes(PLACEHOLDER));
  return segments.join('/') + (parameters.length > 0 ? `?${parameters.join('&')}` : '');
}
