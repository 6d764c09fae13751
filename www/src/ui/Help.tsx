import { Icon } from "./Icon";

/** Leads to a part of the manual, such as `decode/files`. With a `subject` it is only a sign, for a heading. */
export function Help({ section, subject }: { section: string; subject?: string }) {
  const href = `#/manual/${section}`;
  return subject ? (
    <a class="help-sign screen-only" href={href} title="In the manual" aria-label={`The manual on ${subject}`}>
      <Icon name="book" />
    </a>
  ) : (
    <a class="help-link" href={href}>
      More in the manual
    </a>
  );
}
