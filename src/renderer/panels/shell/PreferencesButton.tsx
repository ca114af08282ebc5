import { Settings2 } from "lucide-react";
import type { Theme } from "../../state/theme.ts";
import { setPreference, usePreference } from "../../state/preferences.ts";
import { Checkbox, IconButton, Popover, Segmented, useUnits } from "../../ui/index.ts";

export const USUAL_PAPER: "A4" | "Letter" = /-(US|CA|MX)$/.test(navigator.language) ? "Letter" : "A4";

function Choice(props: { label: string; name: string; value: string; labels: Record<string, string> }) {
  const options = Object.entries(props.labels).map(([value, label]) => ({ value, label }));
  return (
    <div className="preference">
      <span aria-hidden>{props.label}</span>
      <Segmented {...props} options={options} onChange={(value) => setPreference(props.name, value)} />
    </div>
  );
}

function Preferences() {
  const theme = usePreference<Theme>("theme", "system");
  const paper = usePreference("paper", USUAL_PAPER);
  const hints = usePreference("firstSteps", true);
  return (
    <div className="stack">
      <Choice
        label="Units"
        name="units"
        value={useUnits()}
        labels={{ metric: "Metric", us: "US customary" }}
      />
      <Choice
        label="Theme"
        name="theme"
        value={theme}
        labels={{ system: "System", light: "Light", dark: "Dark" }}
      />
      <Choice label="Report paper" name="paper" value={paper} labels={{ A4: "A4", Letter: "Letter" }} />
      <Checkbox
        label="Show the next step under a selection"
        checked={hints}
        onChange={(on) => setPreference("firstSteps", on)}
      />
    </div>
  );
}

export function PreferencesButton() {
  return (
    <Popover
      label="Preferences"
      align="end"
      trigger={(props) => (
        <IconButton {...props} icon={Settings2} label="Preferences" tip="Units, theme and paper" />
      )}
    >
      <Preferences />
    </Popover>
  );
}
