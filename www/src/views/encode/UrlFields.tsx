// Controls whose value is one parameter of the address.

import type { ComponentProps } from "preact";
import { useUrlParam } from "../../state/route";
import { Checkbox, TextField } from "../../ui";

export function UrlText({
  param,
  ...rest
}: { param: string } & Omit<ComponentProps<typeof TextField>, "value" | "onInput">) {
  const [value, setValue] = useUrlParam(param);
  return <TextField mono value={value} onInput={setValue} {...rest} />;
}

export function UrlSwitch({
  param,
  ...rest
}: { param: string } & Pick<ComponentProps<typeof Checkbox>, "label" | "hint">) {
  const [value, setValue] = useUrlParam(param);
  return <Checkbox checked={value === "1"} onChange={(on) => setValue(on ? "1" : "")} {...rest} />;
}
