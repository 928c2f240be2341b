// Puts what went wrong at the proxy before the message of a failed step.

import { setMessage } from '../errors';
import type { ProxyCore } from '../proxy/proxy-core';
import { mistypedTargets } from '../proxy/traffic/mistyped-targets';

const SUSPICIONS_SHOWN = 3;

/** Puts what went wrong at the proxy before a failed check, since it is the likely cause. */
export class Causes {
  /** What was told that fails the scenario by itself. */
  toldFailure: string | undefined;
  readonly #core: ProxyCore;

  constructor(core: ProxyCore) {
    this.#core = core;
  }

  /** The failure, with what the proxy has found so far at the start of its message. `pageText` may show a placeholder. */
  putBefore(failure: Error, pageText = ''): Error {
    const { findings, traffic, timing, stubs } = this.#core;
    const fails = findings.hasUntoldFailure;
    const found = findings.take();
    if (fails) this.toldFailure ??= found.join('\n\n');
    const suspicions = [...new Set(traffic.all.flatMap(({ suspicion }) => suspicion ?? []))];
    const mistyped = mistypedTargets(timing.declared, stubs.all, traffic.all);
    const causes = [...found, ...mistyped.slice(0, SUSPICIONS_SHOWN), ...suspicions.slice(0, SUSPICIONS_SHOWN)];
    const blocked = findings.describeHarmlessBlocks();
    if (blocked) setMessage(failure, `${failure.message}\n${blocked}`);
    const placeholders = this.#core.recordings.explainPlaceholders(`${failure.message}\n${pageText}`);
    if (placeholders) causes.push(placeholders);
    if (causes.length === 0) return failure;
    return setMessage(failure, `${causes.join('\n\n')}\n\nThat is the likely cause of this:\n${failure.message}`);
  }
}
