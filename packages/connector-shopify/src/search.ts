/** Without the quotes, Shopify drops the time of day or matches nothing, and reports no error. */
export function atOrAfter(time: string): string {
  return `>='${new Date(time).toISOString().slice(0, 19)}Z'`;
}
