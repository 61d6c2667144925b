import { readFile } from "node:fs/promises";
import path from "node:path";
import { graphemesOf } from "./text";

const subsets = ["latin", "latin-ext", "vietnamese", "cyrillic", "cyrillic-ext", "greek", "greek-ext"];

let loading: Promise<{ name: string; data: Buffer }[]> | undefined;

/** Each has a name of its own, because the renderer uses one file of a name. next.config.mjs ships them. */
export function loadFonts(): NonNullable<typeof loading> {
  return (loading ??= Promise.all(
    subsets.map(async (name) => ({
      name,
      data: await readFile(
        path.join(process.cwd(), "node_modules/@fontsource/inter/files", `inter-${name}-600-normal.woff`),
      ),
    })),
  ));
}

/** Characters that the files really hold. The ranges that their package declares have gaps. */
const ranges = [
  /[\u0020-\u007E\u00A1-\u00AC\u00AE-\u0148\u014A-\u01C3\u01C5-\u0254\u0256-\u027B\u027E-\u0284\u0286-\u0290\u0292-\u02A4]/,
  /[\u02B9-\u02C7\u1E00-\u1E9B\u1E9D-\u1EFF\u0384-\u038A\u038C\u038E-\u03A1\u03A3-\u03D7\u0400-\u0479]/,
  /[\u048A-\u049D\u04A0-\u04FF\u1F00-\u1F15\u1F18-\u1F1D\u1F20-\u1F45\u1F48-\u1F4D\u1F50-\u1F57]/,
  /[\u1F5F-\u1F7D\u1F80-\u1FB4\u1FB6-\u1FC4\u1FC6-\u1FD3\u1FD6-\u1FDB\u1FDD-\u1FEF\u1FF6-\u1FFE]/,
  /[\u2013\u2014\u2018-\u201A\u201C-\u201E\u2020\u2022\u2026\u2032\u2033\u2039\u203A\u2044]/,
  /[\u20A0-\u20AF\u20B1-\u20B5\u20B8-\u20BA\u20BC-\u20BF\u2116\u2122\u2191\u2193\u2212]/,
];
const covered = new RegExp(`^(${ranges.map(({ source }) => source).join("|")})+$`);

const lettersIn = (text: string): number => text.match(/[\p{L}\p{N}]/gu)?.length ?? 0;

const isDecoration = /^[\s\p{C}\p{M}\p{Extended_Pictographic}\p{Regional_Indicator}]/u;

function nearestDrawable(grapheme: string): string {
  const plain = grapheme
    .normalize("NFKC")
    .replace(/\p{M}/gu, "")
    .replace(/\u2010/, "-");
  return [grapheme, plain].find((form) => covered.test(form)) ?? (isDecoration.test(grapheme) ? " " : "…");
}

/**
 * For any character that its fonts lack, `next/og` asks a third party for a font or an emoji, and so tells
 * it the text. Here missing letters and symbols become an ellipsis, and emoji go. Null if too little is left.
 */
export function drawable(text: string): string | null {
  const visible = text.normalize("NFC").replace(/(?!\u200D)\p{Default_Ignorable_Code_Point}/gu, "");
  const drawn = graphemesOf(visible).map(nearestDrawable).join("");
  if (lettersIn(drawn) <= lettersIn(visible) / 2) return null;
  return drawn
    .replace(/…[… ]*…/g, "…")
    .replace(/ +/g, " ")
    .trim();
}
