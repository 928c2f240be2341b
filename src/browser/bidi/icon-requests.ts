// Chromium's requests for a tab's icon, which BiDi cannot switch off.
import type { Frame } from '../tab';
import { Conditions } from '../../util/conditions';
import { succeedsWithin } from '../../util/time-outs';
import type { BidiEvent } from './bidi-commands';

/** How long after the proxy has seen a request the browser may tell of it. */
const REPORT_DELAY = 2000;

/** Tells Chromium's requests for the icon in its tab strip from the page's images, which look the same to the proxy. */
export class IconRequests {
  readonly #conditions = new Conditions();
  /** The requests that the proxy has not asked about yet. A cancelled one may still reach it. */
  readonly #unclaimed = new Map<string, { url: string; isIcon: boolean }>();

  /** Takes any event of the browser. */
  handleEvent({ method, params }: BidiEvent): void {
    if (method === 'network.responseCompleted') this.#unclaimed.delete(params.request.request);
    if (method !== 'network.beforeRequestSent') return;
    const { request, url, destination } = params.request;
    const isIcon = !destination && params.initiator?.type === 'other';
    this.#unclaimed.set(request, { url: url.replace(/#.*/, ''), isIcon });
    this.#conditions.recheck();
  }

  /** Whether the request for an image that the proxy has just got is for an icon. */
  async includes(url: string, frames: Frame[]): Promise<boolean> {
    // Chromium reports no request for this name, whoever makes it.
    if (url.endsWith('/favicon.ico')) return !(await showsImage(frames, url));
    const find = () => [...this.#unclaimed].findLast(([, request]) => request.url === url);
    await succeedsWithin(
      REPORT_DELAY,
      this.#conditions.until(() => find() !== undefined),
    );
    const [id = '', request] = find() ?? [];
    this.#unclaimed.delete(id);
    return request?.isIcon ?? false;
  }
}

async function showsImage(frames: Frame[], url: string): Promise<boolean> {
  const question = `[...document.images].some((image) => image.src === ${JSON.stringify(url)})`;
  const answers = await Promise.allSettled(frames.map((frame) => frame.evaluate(question)));
  return answers.some((answer) => answer.status === 'fulfilled' && answer.value === true);
}
