import pages from "virtual:manual";
import { useLayoutEffect } from "preact/hooks";
import type { ViewProps } from "../../state/route";
import { ViewHeader } from "../../ui";
import "./manual.css";

export default function Manual({ path: [name, section] }: ViewProps) {
  const page = pages.find((page) => page.name === name);
  // The shell scrolls to the top for each new address, after this has been drawn.
  useLayoutEffect(() => {
    const frame = requestAnimationFrame(() => document.getElementById(`manual-${section}`)?.scrollIntoView());
    return () => cancelAnimationFrame(frame);
  }, [name, section]);

  if (!page) {
    return (
      <div class="manual-contents">
        <ViewHeader title="Manual">
          How to use PagerLab, in the page and on the command line. It works offline.
        </ViewHeader>
        <ul>
          {pages.map(({ name, title, sections }) => (
            <li key={name}>
              <a href={`#/manual/${name}`}>{title}</a>
              <p class="muted">{sections.join(" · ")}</p>
            </li>
          ))}
        </ul>
      </div>
    );
  }
  return (
    <div class="manual">
      <article>
        <ViewHeader title={page.title} />
        {/* This is the project’s own docs, which the build has made into HTML. */}
        <div class="manual-text" dangerouslySetInnerHTML={{ __html: page.html }} />
      </article>
      <nav aria-label="The manual’s pages">
        {pages.map((other) => (
          <a key={other.name} href={`#/manual/${other.name}`} aria-current={other === page ? "page" : undefined}>
            {other.title}
          </a>
        ))}
      </nav>
    </div>
  );
}
