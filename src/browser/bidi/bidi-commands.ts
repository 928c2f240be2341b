// BiDi's commands and events, typed.
import type { Commands, Event } from 'webdriver-bidi-protocol';
import type { Channel } from '../channel';

export type Send = <M extends keyof Commands>(
  method: M,
  params: Commands[M]['params'],
) => Promise<Commands[M]['returnType']>;

export type BidiEvent = Event;

/** The typed way to send BiDi commands down a channel. */
export function sender(channel: Channel): Send {
  return (method, params) => channel.send(method, params) as Promise<never>;
}
