// The stubbed WebSockets and event streams of a scenario.
import type { Subject } from '../matching/subject';
import type { Target } from '../matching/target';

export type LiveMessage = string | Buffer;

/** A stubbed WebSocket or event stream, for as long as the scenario lasts. */
export interface LiveConnection {
  subject: Subject;
  isOpen: boolean;
  received: LiveMessage[];
  /** `event` is the name of a server-sent event. */
  send(message: LiveMessage, event?: string): void;
  close(code?: number, reason?: string): void;
}

/** The connections that stubs have accepted, open or closed. */
export class LiveConnections {
  #areExpected = false;
  #all: LiveConnection[] = [];

  /** Whether the scenario has declared a stub that accepts any. */
  get areExpected(): boolean {
    return this.#areExpected;
  }

  /** Notes that such a stub has been declared. */
  expect(): void {
    this.#areExpected = true;
  }

  /** Notes a connection that a stub has accepted. */
  add(connection: LiveConnection): void {
    this.#all.push(connection);
  }

  /** The open connections that match the target. */
  open(target: Target): LiveConnection[] {
    return this.#all.filter(({ isOpen, subject }) => isOpen && target.matches(subject));
  }

  /** What clients have sent on the connections that match the target. */
  receivedBy(target: Target): LiveMessage[] {
    return this.#all.filter(({ subject }) => target.matches(subject)).flatMap(({ received }) => received);
  }

  /** Forgets them all. */
  clear(): void {
    this.#all = [];
    this.#areExpected = false;
  }
}
