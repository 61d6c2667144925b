export const blogPath = (slug: string, page = 1): string => `/blog/${slug}${page > 1 ? `?page=${page}` : ""}`;
export const feedPath = (slug: string): string => `${blogPath(slug)}/feed.xml`;
export const publicPostPath = (slug: string, id: string): string => `${blogPath(slug)}/${id}`;
