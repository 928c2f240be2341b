// Guesses the command that starts a project's app.
import { isRecord } from '../text/json';

/** Dev servers that take their port from `--port`, and not from the variable PORT. */
const WANTS_FLAG = /^(vite|astro|ng serve|webpack serve|webpack-dev-server|react-router dev|remix vite:dev|wrangler)\b/;
/** A port that the script sets wins over the variable. */
const SETS_FLAG = /\s(--port|-p)[\s=]\d+/;

/** For the option `app.command`. It is `undefined` if package.json has neither a `dev` nor a `start` script. */
export function appCommandFor({ scripts }: Record<string, unknown>): string | undefined {
  if (!isRecord(scripts)) return undefined;
  const name = ['dev', 'start'].find((candidate) => typeof scripts[candidate] === 'string');
  if (!name) return undefined;
  // npm hands further arguments to the script's last command.
  const last = String(scripts[name]).split('&&').at(-1)?.trim() ?? '';
  return `npm run ${name}${WANTS_FLAG.test(last) || SETS_FLAG.test(last) ? ' -- --port {port}' : ''}`;
}
