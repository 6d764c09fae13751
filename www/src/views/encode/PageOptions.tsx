import { type Kind, type Mode, type NetworkForm, type PageForm, phases } from "#core";
import { Checkbox, Notice, SelectField, TextField } from "../../ui";
import { Later } from "../../wasm/Later";
import { modeInfo } from "../../wasm/modes";
import { Fold } from "./Fold";
import { ANNOUNCEMENTS, encodeCharsets, type Refused, setAlphabet } from "./form";
import type { PageProps } from "./PageFields";
import { UrlSwitch, UrlText } from "./UrlFields";

type OptionsProps = PageProps & { network: NetworkForm; pages: PageForm[] };

/** The character set and DAPNET's forms, which few need. */
export function RareOptions({ withLetters, ...props }: OptionsProps & { withLetters: boolean }) {
  const { network, pages } = props;
  return (
    <div class="encode-folds">
      {withLetters && <Letters {...props} />}
      {network.mode === "pocsag1200" && (
        <Fold summary="DAPNET pages">
          <Later load={() => import("./DapnetForms")}>
            {({ DapnetForms }) => <DapnetForms {...{ network, pages }} />}
          </Later>
        </Fold>
      )}
    </div>
  );
}

function Letters(props: OptionsProps) {
  const { network } = props;
  return (
    <Fold summary="National letters" changed={network.charset !== "ascii"} refused={needsLetters(props)}>
      <SelectField
        label="Character set"
        value={network.charset}
        options={encodeCharsets(network.table)}
        hint="National sets put their letters in the place of some signs."
        onChange={(charset) => setAlphabet({ charset, table: network.table })}
      />
      <Later load={() => import("../../letters/TableField")}>
        {({ TableField }) => (
          <TableField onLoad={({ letters }) => setAlphabet({ charset: "custom", table: letters })} />
        )}
      </Later>
    </Fold>
  );
}

/** All that FLEX adds, and the character set where a refused letter has called for it. */
export function PageOptions(props: OptionsProps & { networkRefused: Refused; withLetters: boolean }) {
  const { network, networkRefused, page, refused } = props;
  const { priority, phase, number, mail_drop, special_format, short, source } = page;
  const { cycle, frame, collapse, resync, announcements } = network;
  return (
    <div class="encode-folds">
      {props.withLetters && <Letters {...props} />}
      {modeInfo(network.mode).protocol === "flex" && (
        <>
          <Fold
            summary="FLEX options of this page"
            changed={[priority, phase, number, mail_drop, special_format, short, source].some(Boolean)}
            refused={["options", "phase", "number", "source"].some(refused)}
          >
            <FlexPage {...props} mode={network.mode} />
          </Fold>
          <Fold
            summary="FLEX frame and announcements"
            changed={[cycle, frame, collapse, resync, ...announcements].some(Boolean)}
            refused={["options", "cycle", "frame", "collapse", ...ANNOUNCEMENTS].some(networkRefused)}
          >
            <FlexFrame refused={networkRefused} />
          </Fold>
        </>
      )}
    </div>
  );
}

export function needsLetters({ page, refused }: Omit<PageProps, "onEdit">) {
  return page.kind === "alpha" && /[^\0-\x7F]/.test(page.text) && refused("text") !== undefined;
}

const SWITCHES: { name: "priority" | "mail_drop" | "special_format" | "short"; label: string; kinds?: Kind[] }[] = [
  { name: "priority", label: "Priority: among the first addresses" },
  { name: "mail_drop", label: "Mail drop: replaces the last such page", kinds: ["alpha", "binary"] },
  { name: "special_format", label: "Shown in the pager's stored format", kinds: ["numeric"] },
  { name: "short", label: "Short form, with no message words", kinds: ["numeric", "tone"] },
];

function FlexPage({ mode, page, refused, onEdit }: PageProps & { mode: Mode }) {
  const letters = new Set([...phases(mode), page.phase].filter(Boolean));
  return (
    <>
      {refused("options") && <Notice tone="error">{refused("options")}</Notice>}
      <div class="encode-grid">
        <SelectField
          label="Phase"
          value={page.phase}
          options={[{ value: "", label: "By capcode" }, ...[...letters].map((value) => ({ value, label: value }))]}
          error={refused("phase")}
          onChange={(phase) => onEdit({ phase })}
        />
        <TextField
          label="Message number"
          mono
          inputMode="numeric"
          placeholder="none"
          value={page.number}
          error={refused("number")}
          onInput={(number) => onEdit({ number })}
        />
        {(page.kind === "tone" || page.source) && (
          <TextField
            label="Source"
            mono
            inputMode="numeric"
            placeholder="0"
            hint="Which caller it is from."
            value={page.source}
            error={refused("source")}
            onInput={(source) => onEdit({ source })}
          />
        )}
      </div>
      <div>
        {SWITCHES.filter(({ name, kinds }) => page[name] || (kinds?.includes(page.kind) ?? true)).map(
          ({ name, label }) => (
            <Checkbox key={name} label={label} checked={page[name]} onChange={(on) => onEdit({ [name]: on })} />
          ),
        )}
      </div>
    </>
  );
}

function FlexFrame({ refused }: { refused: Refused }) {
  const field = (param: string, label: string, placeholder: string, hint?: string) => (
    <UrlText param={param} label={label} placeholder={placeholder} hint={hint} error={refused(param)} />
  );
  return (
    <>
      {refused("options") && <Notice tone="error">{refused("options")}</Notice>}
      <div class="encode-grid">
        {field("cycle", "Cycle", "0")}
        {field("frame", "Frame", "by capcode")}
        {field("collapse", "Collapse", "0", "Pagers wake once in 2ⁿ frames.")}
        {field("date", "Date", "none", "As 2026-03-01.")}
        {field("time", "Time", "none", "As 13:05:00.")}
        {field("zone", "Time zone", "none", "As +01:00.")}
        {field("local-id", "Local id", "none", "Id/coverage zone.")}
        {field("country", "Country", "none", "Code/traffic flags.")}
      </div>
      <div>
        <UrlSwitch param="summer" label="The time zone is on summer time" />
        <UrlSwitch
          param="resync"
          label="Resync burst first"
          hint="It makes pagers drop any other transmitter's timing."
        />
      </div>
    </>
  );
}
