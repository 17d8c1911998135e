/** The variables that the starter config names. */
export const STARTER_ENV = `# Secrets for the shelfsync config. Keep this file out of version control.
SHOPIFY_TOKEN=
BIGCOMMERCE_TOKEN=
`;

export function starterYaml(schema: string): string {
  return `# yaml-language-server: $schema=${schema}

database: file:shelfsync.db # or postgres://user:\${PASSWORD}@host/name
profile: default # or business-central, for its field lengths

# One entry for each store, under a name of your choice. Remove the one that you do not need.
# \${NAME} is filled from the environment, or from .env in this folder.
connections:
  web:
    connector: shopify
    shop: example.myshopify.com
    accessToken: \${SHOPIFY_TOKEN} # or clientId and clientSecret
    schedule: "*/15 * * * *" # for "shelfsync worker"

  outlet:
    connector: bigcommerce
    storeHash: abc123
    accessToken: \${BIGCOMMERCE_TOKEN}
    schedule: "*/15 * * * *"

  # shop:
  #   connector: woocommerce
  #   url: https://example.com
  #   consumerKey: \${WOOCOMMERCE_KEY}
  #   consumerSecret: \${WOOCOMMERCE_SECRET}
`;
}
