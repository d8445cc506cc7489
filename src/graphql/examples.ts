const LATEST_POSTS = /* GraphQL */ `
  # WPGraphQL's schema, as your clients know it. Press Ctrl+Enter to run a tab.
  query LatestPosts {
    posts(first: 5) {
      nodes {
        databaseId
        title
        uri
        excerpt
        featuredImage {
          node {
            sourceUrl(size: MEDIUM)
          }
        }
      }
    }
  }
`;

const WP_QUERY = /* GraphQL */ `
  # WP_Query's own arguments, as an object or a query string.
  query WalksByTitle {
    wpQuery(args: { category_name: "walks", orderby: "title", order: "ASC" }) {
      foundPosts
      flags
      nodes {
        ... on Post {
          title
        }
      }
    }
  }
`;

const SHOP = /* GraphQL */ `
  query ShopByPrice {
    products(where: { orderby: { field: PRICE, order: ASC } }) {
      nodes {
        name
        onSale
        ... on ProductWithPricing {
          price
        }
        image {
          sourceUrl(size: THUMBNAIL)
        }
      }
    }
  }
`;

const DELETION = /* GraphQL */ `
  # This needs a token in the Headers tab below: {"Authorization": "Bearer <token>"}
  # In the demo, post 104 has an image to itself, and post 101 shares one with post 102.
  # Take dryRun away to delete them.
  mutation PreviewDeletion {
    alone: deletePost(input: { id: 104, forceDelete: true, dryRun: true }) {
      deletedMedia {
        title
        files
      }
      bytesFreed
    }
    shared: deletePost(input: { id: 101, forceDelete: true, dryRun: true }) {
      keptMedia {
        reason
        explanation
      }
    }
  }
`;

/** The tabs that GraphiQL opens with. */
export const EXAMPLES = [LATEST_POSTS, WP_QUERY, SHOP, DELETION].map((text) => text.replace(/^ {2}/gm, '').trimStart());
