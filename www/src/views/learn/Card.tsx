import type { ComponentChildren } from "preact";
import { Icon, type IconName } from "../../ui/Icon";

interface CardProps {
  href: string;
  /** What stands before the title, if it is more than the icon. */
  mark?: ComponentChildren;
  icon?: IconName;
  title: string;
  blurb: string;
}

/** A link in a list of the class `cards`. */
export function Card({ href, mark, icon = "search", title, blurb }: CardProps) {
  return (
    <li>
      <a href={href}>
        {mark ?? (
          <span class="lesson-mark">
            <Icon name={icon} />
          </span>
        )}
        <strong>{title}</strong>
        <span>{blurb}</span>
      </a>
    </li>
  );
}
