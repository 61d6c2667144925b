import { StartError } from "@/server/start-error";

/** The word as a whole comment at the end of a line, in each language that the project has. */
function comment(word: string): RegExp {
  const forms = [
    String.raw`// ${word}`,
    String.raw`\{?/\* ${word} \*/\}?`,
    // In a Markdown table it stands inside the last cell.
    String.raw`<!-- ${word} -->(\s*\|)?`,
    // With nothing before it, the plain word would be a Markdown heading.
    word.includes(":") ? `# ${word}` : String.raw`(?<=\S\s+)# ${word}`,
  ];
  return new RegExp(String.raw`(^|\s)(${forms.join("|")})\s*$`);
}

const markers = { line: comment("example"), begin: comment("example:begin"), end: comment("example:end") };
const isBlank = (line: string | undefined): boolean => !line?.trim();

/** The text without the lines and blocks that are marked as the example's. `file` is for messages. */
export function withoutExample(file: string, text: string): string {
  const unbalanced = (line: number, problem: string): StartError =>
    new StartError(`${file}:${line} has ${problem}. Mend the markers, and run this again.`);
  const kept: string[] = [];
  let begunAt: number | undefined;
  let afterCut = false;

  for (const [index, line] of text.split("\n").entries()) {
    if (markers.begin.test(line)) {
      if (begunAt) throw unbalanced(begunAt, "an example:begin with no example:end before the next one");
      begunAt = index + 1;
    } else if (markers.end.test(line)) {
      if (!begunAt) throw unbalanced(index + 1, "an example:end with no example:begin");
      begunAt = undefined;
      afterCut = true;
    } else if (begunAt || markers.line.test(line)) {
      afterCut = true;
    } else {
      // Prettier does not format every file, so a cut must not leave two blank lines together.
      if (!(afterCut && isBlank(line) && isBlank(kept.at(-1)))) kept.push(line);
      afterCut = false;
    }
  }
  if (begunAt) throw unbalanced(begunAt, "an example:begin with no example:end");
  return kept.join("\n");
}
