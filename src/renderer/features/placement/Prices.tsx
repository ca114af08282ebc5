import { Section } from "../../ui/index.ts";
import { CurrencyField, ListPrice, MastPrices } from "../proposal/price-fields.tsx";

export function Prices() {
  return (
    <Section title="Masts and prices" collapsed>
      <p className="muted">Prices by model and labour, which count here too, are under Propose.</p>
      <CurrencyField />
      <ListPrice of="post" label="Post" />
      <ListPrice of="flatAntenna" label="Flat antenna" />
      <ListPrice of="gateway" label="Gateway" />
      <ListPrice
        of="unservicedSite"
        label="Solar and internet"
        help="Added for each gateway, unless it stands at a marked site that has them."
      />
      <MastPrices />
    </Section>
  );
}
