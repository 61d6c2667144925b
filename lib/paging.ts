/** The options of an infinite query over any list procedure, on the server and in the browser. */
export const paged = {
  getNextPageParam: (page: { nextCursor: string | null }): string | null => page.nextCursor,
};
