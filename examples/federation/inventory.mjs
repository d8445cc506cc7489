// A second subgraph. It adds a field to Pressgate's products, and points from its own shelves to products and posts.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { parse } from 'graphql';
import { createYoga } from 'graphql-yoga';

const typeDefs = parse(/* GraphQL */ `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@interfaceObject"])

  interface Node {
    id: ID!
  }
  type PageInfo {
    hasNextPage: Boolean!
  }
  type ShelfConnection {
    nodes: [Shelf!]!
    pageInfo: PageInfo!
  }
  type Shelf implements Node {
    id: ID!
    product: Product
    notice: Post
  }
  type Product @key(fields: "sku") @interfaceObject {
    sku: String
    shelf: Shelf
  }
  type Post @key(fields: "databaseId", resolvable: false) {
    databaseId: Int!
  }
  type Query {
    shelves: ShelfConnection!
  }
`);

/** Each shelf is `{ id, sku, noticeId }`. */
export async function startInventory(shelves) {
  const resolvers = {
    Query: { shelves: () => ({ nodes: shelves, pageInfo: { hasNextPage: false } }) },
    Shelf: { product: ({ sku }) => ({ sku }), notice: ({ noticeId }) => ({ databaseId: noticeId }) },
    Product: { shelf: ({ sku }) => shelves.find((shelf) => shelf.sku === sku) },
  };
  const server = createServer(createYoga({ schema: buildSubgraphSchema({ typeDefs, resolvers }) }));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}/graphql`;
}
