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

export class LiveConnections {
  /** Whether any stub of the scenario could make one. */
  areExpected = false;
  #all: LiveConnection[] = [];

  add(connection: LiveConnection): void {
    this.#all.push(connection);
  }

  open(target: Target): LiveConnection[] {
    return this.#all.filter(({ isOpen, subject }) => isOpen && target.matches(subject));
  }

  receivedBy(target: Target): LiveMessage[] {
    return this.#all.filter(({ subject }) => target.matches(subject)).flatMap(({ received }) => received);
  }

  clear(): void {
    this.#all = [];
    this.areExpected = false;
  }
}
