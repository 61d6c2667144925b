import { mainContent } from "./move-focus";

/** An element and its ancestors, each with its neighbours: once it is removed, nothing else says where it stood. */
export type Place = { element: Element; before: Element | null; after: Element | null }[];

export function placeOf(start: Element): Place {
  const place: Place = [];
  for (let element: Element | null = start; element; element = element.parentElement)
    place.push({ element, before: element.previousElementSibling, after: element.nextElementSibling });
  return place;
}

export const isShown = (element: Element | null | undefined): element is HTMLElement =>
  element instanceof HTMLElement && element.getClientRects().length > 0;

// Never another control, which a second press of Enter would set off.
const canStandIn = (element: Element | null | undefined): element is HTMLElement =>
  isShown(element) && element.tabIndex < 0;

/** The element itself if it is still there, or else what took its place, its neighbour, or what held it. */
export function nearestTo(place: Place): HTMLElement | null {
  const level = place.findIndex(({ element }) => isShown(element));
  const [gone, holder] = [place[level - 1], place[level]?.element];
  if (!isShown(holder) || holder === document.body) return mainContent();
  if (!gone) return holder;
  const { before, after } = gone;
  const successor = before?.isConnected ? before.nextElementSibling : holder.firstElementChild;
  const predecessor = before?.matches("ul") ? before.lastElementChild : before;
  return [successor, after, predecessor].find(canStandIn) ?? holder;
}
