/** Focuses something that is no control, so that reading and Tab carry on from there. */
export function restFocusOn(element: HTMLElement, options?: FocusOptions): void {
  if (element.tabIndex < 0 && !element.hasAttribute("tabindex")) {
    // Only for as long as it has the focus, or every click inside it would focus it.
    element.tabIndex = -1;
    element.dataset.resting = "";
    element.addEventListener("blur", function release() {
      if (document.activeElement === element) return;
      element.removeAttribute("tabindex");
      delete element.dataset.resting;
      element.removeEventListener("blur", release);
    });
  }
  element.focus(options);
}

export const mainContent = (): HTMLElement | null => document.getElementById("main");
