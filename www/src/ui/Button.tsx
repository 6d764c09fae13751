import type { ButtonHTMLAttributes } from "preact";
import { Icon, type IconName } from "./Icon";

type ButtonProps = Omit<ButtonHTMLAttributes<HTMLButtonElement>, "class"> & {
  /** A view has one primary button: the thing that people came to do. */
  variant?: "primary" | "plain" | "quiet";
  /** With no children, give an aria-label too. */
  icon?: IconName;
  small?: boolean;
};

export function Button({ variant = "plain", icon, small, children, ...rest }: ButtonProps) {
  return (
    <button type="button" class={`button ${variant}${small ? " small" : ""}${children ? "" : " bare"}`} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
