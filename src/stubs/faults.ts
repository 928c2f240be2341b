// The stubs `drops the connection` and `never responds`.
import type { ChainHandler } from '../http/messages';
import { untilAborted } from './timing';

/** Thrown up the chain to have the client's connection cut with no answer. */
export class ConnectionDropped extends Error {
  override message = 'The stub dropped the connection.';
}

export const dropConnection: ChainHandler = () => Promise.reject(new ConnectionDropped());

export const staySilent: ChainHandler = async ({ exchange }) => {
  exchange.park('silent');
  await untilAborted(exchange);
  throw new ConnectionDropped();
};
