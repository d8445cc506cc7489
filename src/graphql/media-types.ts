import { GraphQLError } from 'graphql';
import { isAsyncIterable, processRegularResult, type Plugin } from 'graphql-yoga';
import type { Context } from './builder.js';

const refuse = (message: string, status: number): GraphQLError =>
  new GraphQLError(message, { extensions: { code: 'BAD_REQUEST', http: { status } } });

/** Answers the requests that Yoga cannot read, or has no format for. Its own replies to those name no cause. */
export function mediaTypes(): Plugin<Context> {
  return {
    onRequestParse({ request, requestParser, setRequestParser }) {
      if (!requestParser) {
        setRequestParser(() => Promise.reject(refuse('Send the request with "Content-Type: application/json".', 415)));
      } else if (request.method === 'GET' || request.headers.get('content-type')?.includes('urlencoded')) {
        setRequestParser(async (given) => {
          try {
            return await requestParser(given);
          } catch (error) {
            const isBadJson = (error as Error).name === 'SyntaxError';
            throw isBadJson ? refuse('The parameters "variables" and "extensions" must be JSON.', 400) : error;
          }
        });
      }
    },
    onResultProcess(reply) {
      const { result, resultProcessor } = reply;
      if (resultProcessor) return;
      // The operation has run by now, so its result is sent even in a format that was not asked for.
      reply.setResultProcessor(processRegularResult, 'application/json');
      if (!isAsyncIterable(result)) return;
      // Yoga would leave the subscription open for good, and it would count towards maxSubscriptions.
      void result[Symbol.asyncIterator]().return?.();
      reply.setResult({ errors: [refuse('A subscription needs the header "Accept: text/event-stream".', 406)] });
    },
  };
}
