import { typeSize } from "../state/largeType";
import { formatRoute, lastAddress, route } from "../state/route";
import { switchTheme, theme } from "../state/theme";
import { Button } from "../ui/Button";

const TABS = { encode: "Encode", decode: "Decode", live: "Live", learn: "Learn", manual: "Manual" };
/** Views that have no tab of their own. */
const PARENTS: Record<string, keyof typeof TABS> = { word: "learn", inspect: "decode", capcodes: "live" };

export function Masthead() {
  const here = route.value;
  const other = theme.value === "dark" ? "light" : "dark";
  const large = typeSize.value === "large";
  const current = PARENTS[here.view] ?? here.view;
  lastAddress.set(here.view, formatRoute(here));

  const target = (view: string) =>
    view === current && here.path.length > 0 ? `#/${view}` : (lastAddress.get(view) ?? `#/${view}`);

  return (
    <header class="masthead">
      <a class="wordmark" href="#/encode">
        <svg viewBox="0 0 46 24" aria-hidden="true">
          <path d="M2 20h7V4h8v16h7V4h20" />
          <circle cx="37" cy="18" r="4" />
        </svg>
        PagerLab
      </a>
      <nav aria-label="Views">
        {Object.entries(TABS).map(([view, title]) => (
          <a key={view} href={target(view)} aria-current={view === current ? "page" : undefined}>
            {title}
          </a>
        ))}
      </nav>
      <span class="masthead-subject caps">POCSAG · FLEX</span>
      <Button
        variant="quiet"
        icon="type"
        aria-label="Large type"
        title="Large type, for a projector"
        aria-pressed={large}
        onClick={() => typeSize.set(large ? "normal" : "large")}
      />
      <Button
        variant="quiet"
        icon={other === "dark" ? "moon" : "sun"}
        aria-label={`Switch to the ${other} theme`}
        title={`Switch to the ${other} theme`}
        onClick={switchTheme}
      />
    </header>
  );
}
