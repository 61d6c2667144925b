import { ImageResponse } from "next/og";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { Markdown } from "@/components/ui/markdown";
import { drawable, loadFonts } from "@/server/features/blog/fonts";
import { cardOf, imageOf } from "@/server/features/blog/image";
import { excerptOf, parseBody } from "@/server/features/blog/text";

describe("Markdown", () => {
  const html = (body: string) => renderToStaticMarkup(createElement(Markdown, { children: parseBody(body) }));

  test.for([
    ["<script>alert(1)</script>", "&lt;script&gt;alert(1)&lt;/script&gt;"],
    ["[a](javascript:alert(1)) [b](data:text/html,x)", "<p>a b</p>"],
    [
      "![c](https://example.test/c)",
      '<p><a href="https://example.test/c" rel="nofollow noreferrer ugc">c</a></p>',
    ],
    ["# a\n#### b\n# c", "<h2>a</h2>\n<h3>b</h3>\n<h2>c</h2>"],
  ])("%j is rendered as %j", ([body, expected]) => {
    expect(html(body!)).toBe(`<div class="prose">${expected}</div>`);
  });

  test.for([200, 99_000])("text that is nested %i deep is shown as it was typed", (depth) => {
    expect(html(`${">".repeat(depth)} deep`)).toContain("&gt;&gt; deep");
    expect(html("Some **words**. ".repeat(100))).toContain("<strong>words</strong>");
  });

  test("an excerpt is plain text that ends between words", () => {
    expect(excerptOf("# One\n\n- t**w**o\n- [three](/x)")).toBe("two three");
    expect(excerptOf("# One\n\n```\ntwo\n```\n\n| a |\n| - |\n| b |")).toBe("One two");
    expect(excerptOf("words ".repeat(100))).toMatch(/^(words ){32}words…$/);
  });
});

describe("the image", () => {
  const draw = (title: string, name = "Acme") =>
    imageOf(cardOf({ name, slug: "acme" }, { title, publishedAt: new Date(0) }));
  let asked: string[];

  beforeEach(() => {
    asked = [];
    const { fetch } = globalThis;
    vi.spyOn(globalThis, "fetch").mockImplementation(async (url) => {
      // The renderer loads its own WebAssembly from a data: address.
      if (String(url).startsWith("data:")) return fetch(url);
      asked.push(String(url));
      return new Response('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>');
    });
  });

  test("next/og by itself would ask the network for what the fonts lack", async () => {
    await new ImageResponse(createElement("div", null, "a 🎉"), { fonts: await loadFonts() }).arrayBuffer();
    expect(asked).toHaveLength(1);
  });

  test.for([
    ["Tiếng Việt, Ελληνικά, Україна, Łódź", "Tiếng Việt, Ελληνικά, Україна, Łódź"],
    ["Cafe\u0301 за\u0301мок Ｗｉｄｅ", "Café замок Wide"],
    ["We shipped 🎉 it 👩‍👩‍👧 🇩🇪 1️⃣", "We shipped it 1"],
    ["Our office in 東京 opens", "Our office in … opens"],
    ["From 2 → 3", "From 2 … 3"],
    ["日本語のタイトル v2", "A post from acme"],
    ["مرحبا שלום नमस्ते สวัสดี", "A post from acme"],
    ["🎉", "A post from acme"],
  ])("%s is drawn as %s, without the network", async ([title, drawn]) => {
    const card = cardOf({ name: "株式会社", slug: "acme" }, { title: title!, publishedAt: new Date(0) });
    expect(card).toMatchObject({ name: "acme", title: drawn });
    const png = Buffer.from(await imageOf(card));
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
      "PNG",
      1200,
      630,
    ]);
    expect(asked).toEqual([]);
  });

  test("the fonts hold every character that is let through", async () => {
    const all = Array.from({ length: 0x20000 }, (_, code) => drawable(`abc${String.fromCodePoint(code)}`));
    const characters = [...new Set(all.join(""))];
    expect(characters.length).toBeGreaterThan(1400);
    await draw(characters.join(" "));
    expect(asked).toEqual([]);
  });

  test.for(["WWWW ", "W"])("a long title of %j is cut, so its end changes nothing", async (unit) => {
    const long = unit.repeat(190 / unit.length);
    expect(Buffer.compare(await draw(`${long}a`), await draw(`${long}b`))).toBe(0);
    expect(Buffer.compare(await draw(`a${long}`), await draw(`b${long}`))).not.toBe(0);
  });
});
