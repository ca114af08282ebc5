import { moneyOf } from "../../../sim/design/price/money.ts";
import { usePlan } from "../../state/project.ts";
import { NumberField, Section, Select, TextField } from "../../ui/index.ts";
import {
  CurrencyField,
  ExtraPrice,
  ListPrice,
  MastPrices,
  ModelPrices,
  reprice,
  useMoneyProps,
} from "./price-fields.tsx";

const LOCALES = ["en-US", "de-DE", "fr-FR", "nl-NL", "de-CH"];

function MoneySection() {
  const { currency, locale, taxName, taxPct } = usePlan().prices;
  const formats = [...new Set([null, locale, ...LOCALES])].map((value) => ({
    value,
    label: moneyOf({ currency, locale: value }).format(12_345.5),
  }));
  const distinct = formats.filter(
    (each, i) => each.value === locale || formats.findIndex(({ label }) => label === each.label) === i,
  );
  return (
    <Section title="Currency and tax">
      <CurrencyField />
      <Select
        label="Written as"
        value={locale}
        options={distinct}
        onChange={(value) => reprice(() => ({ locale: value }))}
      />
      <TextField
        label="Name of the tax"
        value={taxName}
        onCommit={(name) => reprice(() => ({ taxName: name.trim() || "Tax" }))}
      />
      <NumberField
        label="Tax rate"
        help="Enter every price before tax."
        unit="%"
        min={0}
        max={100}
        value={taxPct}
        onCommit={(value) => reprice(() => ({ taxPct: value }))}
      />
    </Section>
  );
}

/** All of the plan's prices. "My hardware" carries them to other projects. */
export function PriceForm() {
  const { prices, nodes, scatter, gateways } = usePlan();
  const devices = [...nodes, ...scatter.map(({ node }) => node)].map(({ device }) => device);
  return (
    <>
      <MoneySection />
      <Section title="Sensors">
        <ListPrice of="node" label="Node" />
        <ModelPrices list="devices" names={[...devices, ...prices.devices.map(({ name }) => name)]} />
        <ListPrice of="post" label="Post" />
        <ListPrice of="flatAntenna" label="Flat antenna" />
      </Section>
      <Section title="Gateways">
        <ListPrice of="gateway" label="Gateway" />
        <ModelPrices
          list="gatewayModels"
          names={[...gateways.map(({ model }) => model), ...prices.gatewayModels.map(({ name }) => name)]}
        />
        <ExtraPrice of="sectorAntenna" label="Sector antenna" />
        <ListPrice of="unservicedSite" label="Solar and internet" />
        <div className="price-field">
          <NumberField
            {...useMoneyProps()}
            label="Mains and internet"
            placeholder="as above"
            value={prices.mainsConnection}
            onCommit={(mainsConnection) => reprice(() => ({ mainsConnection }))}
            onClear={() => reprice(() => ({ mainsConnection: null }))}
          />
        </div>
        <MastPrices />
      </Section>
      <Section title="Labour, to install one">
        <ExtraPrice of="nodeLabour" label="Labour, node" />
        <ExtraPrice of="postLabour" label="Labour, post" />
        <ExtraPrice of="gatewayLabour" label="Labour, gateway" />
      </Section>
      <Section title="Running costs">
        <ListPrice of="backhaulPerYear" label="Internet, a year" help="For each gateway." />
        <ListPrice of="serverPerYear" label="Server, a year" />
        <ListPrice of="battery" label="Battery change" />
        <p className="muted">My hardware, under Sensors, carries these prices to your next project.</p>
      </Section>
    </>
  );
}
