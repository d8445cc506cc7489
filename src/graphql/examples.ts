/** The tabs that GraphiQL opens with. */
export const EXAMPLES = [
  /* GraphQL */ `
    query LatestPosts {
      posts(first: 5) {
        nodes {
          databaseId
          title
        }
      }
    }
  `,
];
