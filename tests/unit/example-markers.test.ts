import { expect, test } from "vitest";
import { withoutExample } from "@/scripts/generate/example-markers";

const strip = (...lines: string[]) => withoutExample("some/file", lines.join("\n")).split("\n");

test.for([
  "  post: postRouter, // example",
  "<Link /> {/* example */}",
  "- [Posts](docs/example.md) <!-- example -->",
  "| Posts | the example <!-- example --> |",
  "BLOG=on # example",
  "ended(); // example \r",
])("the line %j goes", (line) => {
  expect(strip("before", line, "after")).toEqual(["before", "after"]);
});

test.for([
  ["// example:begin", "// example:end"],
  ["    {/* example:begin */}", "    {/* example:end */}"],
  ["<!-- example:begin -->", "<!-- example:end -->"],
  ["# example:begin", "# example:end"],
])("a block from %j to %j goes", ([begin, end]) => {
  expect(strip("a", begin!, "b", "", "c // example", end!, "d", begin!, end!, "e")).toEqual(["a", "d", "e"]);
});

test.for([
  "call(); // example of a call",
  "call(); // for example",
  "call(); // examples",
  "https://example",
  "# example",
  "## example",
  "Blocks start at `// example:begin`",
  'const marker = "// example";',
])("the line %j stays", (line) => {
  expect(strip(line)).toEqual([line]);
});

test("a cut leaves no blank lines together, and others are left alone", () => {
  const block = ["// example:begin", "gone", "// example:end"];
  expect(strip(...block, "", "a", "", ...block, "", "b", "", "", "c", "", ...block, "")).toEqual([
    ...["a", "", "b"],
    ...["", "", "c", ""],
  ]);
});

test.for([
  [["a", "// example:begin", "b"], "some/file:2 has an example:begin with no example:end"],
  [["a", "b", "// example:end"], "some/file:3 has an example:end with no example:begin"],
  [["// example:begin", "// example:begin", "// example:end"], "some/file:1 has an example:begin with no"],
] as const)("%j is refused at its line", ([lines, message]) => {
  expect(() => strip(...lines)).toThrow(message);
});
