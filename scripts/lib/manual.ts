// Makes the users' pages of docs/ into the module "virtual:manual", which the view #/manual shows.

import { readFileSync } from "node:fs";
import { Marked } from "marked";
import type { Plugin } from "vite";

/** In the order of the manual. The other docs are for contributors. */
const NAMES =
  "encode transmit decode live capcodes monitor learn text flex bands storage command-line multimon-ng libraries measurements".split(
    " ",
  );
const MODULE = "virtual:manual";

/** As GitHub names a heading, so that one link serves there and here. */
const slug = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

function pageOf(name: string) {
  const [, title = "", body = ""] =
    /^# (.*?)\n(.*)$/s.exec(readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), "utf8")) ?? [];
  const sections: string[] = [];
  const markdown = new Marked({
    renderer: {
      heading({ text, tokens, depth }) {
        if (depth === 2) sections.push(text.replaceAll("`", ""));
        return `<h${depth} id="manual-${slug(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
      link({ href, tokens }) {
        if (href.startsWith("https://")) return false;
        const [file = "", section] = href.split("#");
        const [page, text] = [file.replace(/\.md$/, "") || name, this.parser.parseInline(tokens)];
        return NAMES.includes(page) ? `<a href="#/manual/${page}${section ? `/${section}` : ""}">${text}</a>` : text;
      },
    },
  });
  // What scrolls sideways must be in the keyboard's reach.
  const html = markdown.parse(body, { async: false }).replace(/<(pre|table)>/g, '<$1 tabindex="0">');
  return { name, title: title.replaceAll("`", ""), sections, html };
}

export const manualPages = () => NAMES.map(pageOf);

export const manual: Plugin = {
  name: "manual",
  resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
  load: (id) => (id === `\0${MODULE}` ? `export default ${JSON.stringify(manualPages())}` : undefined),
};
