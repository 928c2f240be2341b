// Finds the holds, delays and stubs that missed their request only because of how their target was typed.
import type { DeclaredStub } from '../../stubs/stub-table';
import type { TimingRule } from '../../stubs/timing';
import type { ProxiedRequest } from './proxied-request';
import { describeSlip } from './traffic-summary';

/** Each rule is tried on each request, so only the newest of both are looked at. */
const LOOKED_AT = 200;

/** A paragraph for each, to be shown as the likely cause of a failed check. */
export function mistypedTargets(
  timing: readonly TimingRule[],
  stubs: readonly DeclaredStub[],
  log: ProxiedRequest[],
): string[] {
  // The message for a blocked request names its closest stub already.
  const requests = log
    .slice(-LOOKED_AT)
    .filter(({ answeredBy }) => answeredBy?.kind !== 'blocked' && answeredBy?.kind !== 'preflight');
  const rules = [...stubs.filter(({ wasUsed }) => !wasUsed), ...timing].slice(-LOOKED_AT);
  return rules.flatMap(({ target, name, declaredAt }) => {
    const slip = describeSlip(target, requests);
    return slip
      ? `The target ${name} (${declaredAt}) missed this request only because of how it is written:\n${slip}`
      : [];
  });
}
