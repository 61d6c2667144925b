"use client";

import { usePathname } from "next/navigation";
import { useEffect, useRef, type ReactNode } from "react";
import { mainContent, restFocusOn } from "./move-focus";
import { isShown, nearestTo, placeOf, type Place } from "./place";

const layers = "[role=dialog], [role=alertdialog], [role=menu]";

/** A browser drops the focus to the top of the document when what had it goes away. This catches it. */
function catchLostFocus(): () => void {
  let last: Element | undefined;
  let onPage: Place = [];
  let timer: number | undefined;

  function remember({ target }: FocusEvent): void {
    if (!(target instanceof Element)) return;
    last = target;
    if (!target.closest(layers)) onPage = placeOf(target);
  }

  function recover(): void {
    const active = document.activeElement;
    const isHeld = active !== document.body && isShown(active);
    if (!last || isHeld || isShown(last) || document.querySelector(layers)) return;
    const nearest = nearestTo(onPage);
    if (nearest) restFocusOn(nearest, { preventScroll: true });
  }

  // A moment later, so that a closing dialog or an `autoFocus` has the first say.
  const observer = new MutationObserver(() => {
    clearTimeout(timer);
    timer = window.setTimeout(recover);
  });
  observer.observe(document.body, { childList: true, subtree: true, attributeFilter: ["hidden"] });
  document.addEventListener("focusin", remember);
  if (document.activeElement && document.activeElement !== document.body)
    onPage = placeOf((last = document.activeElement));
  return () => {
    observer.disconnect();
    clearTimeout(timer);
    document.removeEventListener("focusin", remember);
  };
}

/** Keeps the focus somewhere sensible on every page, so that no component has to. */
export function FocusKeeper(): ReactNode {
  useEffect(() => catchLostFocus(), []);

  const pathname = usePathname();
  const shown = useRef(pathname);
  useEffect(() => {
    if (shown.current === pathname) return;
    shown.current = pathname;
    const main = mainContent();
    // A page that has focused one of its own fields keeps that.
    if (main && !main.contains(document.activeElement)) restFocusOn(main, { preventScroll: true });
  }, [pathname]);

  return null;
}
