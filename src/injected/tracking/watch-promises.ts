// Follows every method of the browser that gives a promise. promise-apis.ts lists them, from the standards' Web IDL.
import { FOR_EVER, UNSURE_END } from '../../thresholds';
import { wrap } from '../intercept';
import { get, scope } from '../natives';
import { noteAsking } from './causes-of-change';
import { PROMISE_APIS } from './promise-apis';
import { BEYOND_STANDARDS, FOLLOWED_ELSEWHERE, HARMLESS, SURE_TO_END } from './promise-kinds';
import { beginWhile } from './task-tracker';

export function watchPromises(): void {
  for (const [name, methods] of [PROMISE_APIS, BEYOND_STANDARDS].flatMap((table) => Object.entries(table))) {
    const global = get(scope, name) as { prototype?: object } | undefined;
    if (!global) continue;
    const instances = name === 'Window' ? scope : (global.prototype ?? global);
    for (const listed of methods.split(' ')) {
      const [owner, method] = listed.startsWith('.') ? [global, listed.slice(1)] : [instances, listed];
      const api = `${name}.${method}`;
      if (HARMLESS.test(api) || FOLLOWED_ELSEWHERE.test(api)) continue;
      wrap(owner, method, (call, args) => {
        const result = call(...args);
        // An older browser may give no promise here.
        if (!(result instanceof Promise)) return result;
        return beginWhile(
          { kind: 'other', what: `${api}()`, busyFor: SURE_TO_END.test(api) ? FOR_EVER : UNSURE_END },
          result,
          noteAsking(),
        );
      });
    }
  }
}
