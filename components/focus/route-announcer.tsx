"use client";

import { useEffect, useState, type ReactNode } from "react";

/**
 * Reads out each new page's title. Next's own announcer, which globals.css hides, looks before a
 * streamed title has arrived, and so says nothing between two pages with the same heading.
 */
export function RouteAnnouncer(): ReactNode {
  const [announcement, setAnnouncement] = useState("");
  useEffect(() => {
    let known = document.title;
    const observer = new MutationObserver(() => {
      const { title } = document;
      if (!title || title === known) return;
      // A screen reader reads the first title by itself.
      if (known) setAnnouncement(title);
      known = title;
    });
    observer.observe(document, { childList: true, characterData: true, subtree: true });
    return () => observer.disconnect();
  }, []);
  return (
    <div id="route-announcer" aria-live="assertive" aria-atomic className="sr-only">
      {announcement}
    </div>
  );
}
