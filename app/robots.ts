import type { MetadataRoute } from "next";
import { settings } from "@/server/settings";

// Next would otherwise write this file while building, when APP_URL is not known.
export const dynamic = "force-dynamic";

export default function robots(): MetadataRoute.Robots {
  return {
    rules: { userAgent: "*", disallow: ["/api/", "/o/", "/account", "/*token="] },
    sitemap: `${settings().APP_URL}/sitemap.xml`,
  };
}
