# Vendure's products, through its admin GraphQL API. Put VENDURE_URL (such as https://shop.example.com),
# VENDURE_USERNAME and VENDURE_PASSWORD in .env, then run "shelfsync sync". The server's
# authOptions.tokenMethod must include "bearer", and the user needs ReadCatalog and ReadSettings.
database: file:shelfsync.db
connections:
  vendure:
    connector: rest
    baseUrl: ${VENDURE_URL}/admin-api
    auth:
      type: login
      username: ${VENDURE_USERNAME}
      password: ${VENDURE_PASSWORD}
      graphql: |
        mutation ($username: String!, $password: String!) {
          login(username: $username, password: $password) { __typename }
        }
      tokenHeader: vendure-auth-token
    functions:
      products:
        graphql: |
          query ($offset: Int, $limit: Int, $since: DateTime) {
            globalSettings { trackInventory }
            products(options: { skip: $offset, take: $limit, sort: { id: ASC }, filter: { updatedAt: { after: $since } } }) {
              items {
                id name enabled updatedAt
                variants {
                  id sku name enabled price currencyCode trackInventory
                  stockLevels { stockOnHand }
                  options { name group { name } }
                }
              }
            }
          }
        records: /data/products/items
        paging: { type: offset, size: "${VENDURE_PAGE_SIZE:-100}" }
        since: since
        mapping: ./products.mapping.yaml
