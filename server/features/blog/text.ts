import { runInNewContext } from "node:vm";
import type { Nodes, Root } from "mdast";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";

const parser = unified().use(remarkParse).use(remarkGfm);
const openingLength = 1000;
const graphemes = new Intl.Segmenter("en");

export const graphemesOf = (text: string): string[] =>
  Array.from(graphemes.segment(text), ({ segment }) => segment);

/** Positions are most of a tree's size. The renderer recurses, so the depth is bounded here. */
function prune(node: Nodes, depth: number): void {
  if (depth > 100) throw new RangeError("Nested too deeply.");
  delete node.position;
  if ("children" in node) for (const child of node.children) prune(child, depth + 1);
}

/** The parser is quadratic on some text, and would hold up every other request. Only `vm` can interrupt it. */
const parseInTime = (body: string): Root =>
  runInNewContext("parse()", { parse: () => parser.parse(body) }, { timeout: 2000 }) as Root;

/** Text that is too deep or too slow to parse is shown as it was typed. */
export function parseBody(body: string): Root {
  try {
    const tree = body.length > openingLength ? parseInTime(body) : parser.parse(body);
    prune(tree, 0);
    return tree;
  } catch (error) {
    const timedOut = (error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    if (!timedOut && !(error instanceof RangeError)) throw error;
    return { type: "root", children: [{ type: "code", value: body }] };
  }
}

function wordsOf(node: Nodes): string {
  if (node.type === "table") return " ";
  if ("value" in node) return node.type === "code" ? `${node.value} ` : node.value;
  if (!("children" in node)) return " ";
  const isInline = ["emphasis", "strong", "delete", "link", "linkReference"].includes(node.type);
  return node.children.map(wordsOf).join("") + (isInline ? "" : " ");
}

/** The opening words as plain text, for lists, feeds and metadata. */
export function excerptOf(body: string): string {
  const opening = parseBody(body.slice(0, openingLength).replace(/\p{Surrogate}$/u, ""));
  // Headings and code do not read on into the sentences around them, so they serve only where there is no prose.
  const prose = opening.children.filter(({ type }) => type !== "heading" && type !== "code");
  const letters = graphemesOf(
    (wordsOf({ ...opening, children: prose }).trim() || wordsOf(opening))
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim(),
  );
  if (letters.length <= 200) return letters.join("");
  return `${letters
    .slice(0, 199)
    .join("")
    .replace(/ \S{0,20}$/, "")}…`;
}
