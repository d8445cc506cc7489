import { getOperationAST, OperationTypeNode, type DocumentNode } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { expireAnswer } from '../store/scope.js';
import type { Context } from './builder.js';

/**
 * A visitor's query may read from a replica, and its answer may be cached unless it failed. Everything else reads from
 * the primary, so whoever is signed in sees their own writes on every server.
 */
export function routeReads(): Plugin<Context, Context> {
  return {
    onExecute({ args }) {
      const context = args.contextValue;
      const operation = getOperationAST(args.document as DocumentNode, args.operationName as string | undefined);
      if (operation?.operation === OperationTypeNode.QUERY && !context.viewer.user) readAsVisitor(context);
      else expireAnswer(context);
    },
    onResultProcess({ result, serverContext }) {
      if (!('data' in result) || result.errors) expireAnswer(serverContext);
    },
  };
}

export function readAsVisitor(context: Context): Context {
  context.sql = context.services.reader();
  return context;
}
