import { compose, functions, type Kind, modes, type NetworkForm, type PageForm } from "#core";
import { KIND_NAMES, PlainOffer, Segmented, SelectField, TextField } from "../../ui";
import { modeInfo } from "../../wasm/modes";
import { KINDS, type Refused, setNetwork, withKind } from "./form";

export interface PageProps {
  page: PageForm;
  refused: Refused;
  onEdit: (changes: Partial<PageForm>) => void;
}

const HINTS: Partial<Record<Kind, string>> = {
  numeric: "Digits, spaces and a few signs, such as the hyphen.",
  binary: "Two hex digits for each byte.",
  secure: "An operator's control text. Despite the name, it is not encrypted.",
};

/** What every page needs: mode, address and content. */
export function PageFields({ network, page, refused, onEdit }: PageProps & { network: NetworkForm }) {
  const { mode } = network;
  const flex = modeInfo(mode).protocol === "flex";
  const kinds = (Object.keys(KINDS) as Kind[]).filter((kind) => flex || !KINDS[kind].flexOnly || kind === page.kind);
  const usable = functions().map((label, value) => ({ value: String(value), label }));
  const canSend = (text: string) =>
    !compose(network, [{ ...page, text }]).refusals.some(({ field }) => field === "text");
  return (
    <div class="encode-fields">
      <div class={flex ? undefined : "encode-pair"}>
        <SelectField
          label="Mode"
          term="mode"
          value={mode}
          options={modes().map(({ mode, label }) => ({ value: mode, label }))}
          onChange={(mode) => setNetwork({ mode })}
        />
        {!flex && (
          <SelectField
            label="Function"
            term="function"
            value={page.function}
            options={[{ value: "", label: "Auto" }, ...usable]}
            error={refused("function")}
            onChange={(value) => onEdit({ function: value })}
          />
        )}
      </div>
      <TextField
        label="Capcode"
        term="capcode"
        mono
        value={page.capcode}
        error={refused("capcode")}
        hint={
          flex
            ? "The pager's number. Several, as in 8+9, make a group call."
            : "The pager's number, also called its RIC."
        }
        onInput={(capcode) => onEdit({ capcode })}
      />
      <Segmented
        label="Kind"
        value={page.kind}
        options={kinds.map((kind) => ({ value: kind, label: KIND_NAMES[kind] }))}
        hint={page.kind === "tone" && "No message: the pager only beeps."}
        error={page.kind === "tone" ? refused("text") : undefined}
        onChange={(kind) => onEdit(withKind(page, kind))}
      />
      {page.kind !== "tone" && (
        <TextField
          label="Message"
          multiline
          mono
          rows={2}
          value={page.text}
          inputMode={page.kind === "numeric" ? "tel" : undefined}
          error={refused("text")}
          remedy={<PlainOffer text={page.text} canSend={canSend} onAccept={(text) => onEdit({ text })} />}
          hint={HINTS[page.kind]}
          onInput={(text) => onEdit({ text })}
        />
      )}
    </div>
  );
}
