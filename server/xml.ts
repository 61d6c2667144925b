/** Without the characters that XML forbids even when escaped. One of them would spoil a whole document. */
export const xmlCharacters = (text: string): string =>
  text.replace(/[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "");

/** Text as the content of an element, in XML or HTML. */
export const escapeMarkup = (text: string): string =>
  xmlCharacters(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
