import type { OnlineSettings } from "../../../main/basemaps/online/sources.ts";
import { Checkbox, Notice, NumberField, Section, Select, TextField } from "../../ui/index.ts";
import { api, changeOnline, chooseOnlineMap, useOnline, useOnlineChoice } from "./state.ts";

const CHOICES = [
  { value: "street", label: "Street map" },
  { value: "imagery", label: "Aerial imagery (US)" },
  { value: "custom", label: "Your own address" },
  { value: "none", label: "Nothing" },
] as const;

export function OnlineSection() {
  const { settings, fault } = useOnline();
  const choice = useOnlineChoice();
  if (!settings) return null;
  return (
    <Section title="Online maps">
      <OnlineSwitch />
      {settings.enabled && (
        <Select label="Show" value={choice} options={CHOICES} onChange={chooseOnlineMap} />
      )}
      {settings.enabled && choice === "custom" && <OwnAddress settings={settings} />}
      {fault && <Notice severity="warning">{fault}</Notice>}
    </Section>
  );
}

export function OnlineSwitch() {
  const enabled = useOnline(({ settings }) => settings?.enabled ?? false);
  return (
    <Checkbox
      label="Use online maps"
      help="The map's server learns your internet address and the area that you look at. This holds for all your projects."
      checked={enabled}
      onChange={(on) => changeOnline({ enabled: on })}
    />
  );
}

function OwnAddress({ settings }: { settings: OnlineSettings }) {
  async function commitAddress(text: string) {
    const address = text.trim();
    if (address) await api.checkTileAddress({ address });
    // What the user confirmed about the terms was about the address before.
    await changeOnline({ customAddress: address, customOffline: false });
  }
  return (
    <>
      <TextField
        label="Tile address"
        layout="stacked"
        placeholder="https://example.org/tiles/{z}/{x}/{y}.png"
        value={settings.customAddress}
        onCommit={commitAddress}
      />
      <TextField
        label="Credit"
        layout="stacked"
        placeholder="As its provider asks"
        value={settings.customAttribution}
        onCommit={(customAttribution) => changeOnline({ customAttribution })}
      />
      <NumberField
        label="Closest zoom level"
        min={1}
        max={22}
        value={settings.customMaxZoom}
        onCommit={(zoom) => changeOnline({ customMaxZoom: Math.round(zoom) })}
      />
      <Checkbox
        label="Its terms allow saving it"
        checked={settings.customOffline}
        onChange={(customOffline) => changeOnline({ customOffline })}
      />
    </>
  );
}
