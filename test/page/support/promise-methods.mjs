// A case for `scenarios` that asks the browser for its methods that give a promise, and fails on one that is not watched.
import { HARMLESS } from '../../../src/injected/tracking/promise-kinds.ts';
import { gives, page } from '../../support/gherkin.mjs';

/** By Web IDL, a call on the wrong object throws, unless the method gives a promise: then that is rejected. */
function unwatchedIn(scope, harmless) {
  const found = [];
  const isClass = (value) => typeof value === 'function' && /^[A-Z]/.test(value.name);
  const owners = Object.getOwnPropertyNames(scope)
    .filter((name) => /^[A-Z]/.test(name) && !/^(Promise|Array|Async\w+|Object|Function|Reflect|Atomics)$/.test(name))
    .flatMap((name) => (scope[name]?.prototype ? [[name, scope[name].prototype]] : []));
  for (const [name, owner] of [...owners, ['Window', scope]]) {
    for (const [method, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      // A function that the library has wrapped prints without its name.
      if (typeof value !== 'function' || isClass(value) || !String(value).includes(`${method}(`)) continue;
      try {
        const result = value.call({});
        if (!(result instanceof Promise)) continue;
        result.catch(() => {});
        if (!harmless.test(`${name}.${method}`)) found.push(`${name}.${method}`);
      } catch {
        continue;
      }
    }
  }
  return found;
}

const search = `(${unwatchedIn})(globalThis, ${HARMLESS})`;
const inWorker = `new Promise((done) => {
  const source = ${JSON.stringify(`postMessage(${search})`)};
  new Worker(URL.createObjectURL(new Blob([source]))).onmessage = ({ data }) => done(data);
})`;

export const WATCHED_IN_PAGE = `${page()}\n${gives(search, [])}`;
export const WATCHED_IN_WORKER = `${page()}\n${gives(inWorker, [])}`;
export const FINDS_AN_UNWATCHED_ONE = `${page()}\n${gives(`(${unwatchedIn})(globalThis, /^$/).includes('CustomElementRegistry.whenDefined')`, true)}`;
