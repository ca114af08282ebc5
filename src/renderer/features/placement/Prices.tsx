import { Plus, X } from "lucide-react";
import type { Prices as PlanPrices } from "../../../sim/plan/plan.ts";
import { edit, usePlan } from "../../state/project.ts";
import { Button, IconButton, LengthField, NumberField, Section, TextField } from "../../ui/index.ts";

type Mast = PlanPrices["masts"][number];

const MAX_MASTS = 10;

const reprice = (values: (prices: PlanPrices) => Partial<PlanPrices>) =>
  edit("Change prices", ({ prices }) => [
    { kind: "set", part: "prices", value: { ...prices, ...values(prices) } },
  ]);

const changeMast = (i: number, values: Partial<Mast>) =>
  reprice(({ masts }) => ({ masts: masts.with(i, { ...masts[i], ...values }) }));

const addMast = () =>
  reprice(({ masts }) => {
    const { mastM, cost } = masts.at(-1)!;
    return { masts: [...masts, { mastM: Math.min(500, 1.5 * mastM), cost: 2 * cost }] };
  });

export function Prices() {
  const { prices } = usePlan();
  const money = { unit: prices.currency, min: 0, step: 50, decimals: 2 };
  return (
    <Section title="Masts and prices" collapsed>
      <p className="muted">A new project has made-up prices. Put in your own.</p>
      <TextField
        label="Currency"
        value={prices.currency}
        placeholder="$, EUR…"
        onCommit={(currency) => reprice(() => ({ currency: currency.trim() }))}
      />
      <NumberField
        {...money}
        label="Node"
        value={prices.node}
        onCommit={(node) => reprice(() => ({ node }))}
      />
      <NumberField
        {...money}
        label="Post, for one node"
        step={5}
        value={prices.post}
        onCommit={(post) => reprice(() => ({ post }))}
      />
      <NumberField
        {...money}
        label="Flat antenna"
        step={5}
        value={prices.flatAntenna}
        onCommit={(flatAntenna) => reprice(() => ({ flatAntenna }))}
      />
      <NumberField
        {...money}
        label="Gateway"
        value={prices.gateway}
        onCommit={(gateway) => reprice(() => ({ gateway }))}
      />
      <NumberField
        {...money}
        label="Power and backhaul"
        help="Added for each gateway, unless it stands at a marked site that has them."
        value={prices.unservicedSite}
        onCommit={(unservicedSite) => reprice(() => ({ unservicedSite }))}
      />
      {prices.masts.map(({ mastM, cost }, i) => (
        <div className="placement-mast" key={i}>
          <span className="muted">Mast</span>
          <LengthField
            label={`Height of mast ${i + 1}`}
            layout="bare"
            kind="height"
            min={0.1}
            max={500}
            value={mastM}
            onCommit={(value) => changeMast(i, { mastM: value })}
          />
          <NumberField
            {...money}
            label={`Price of mast ${i + 1}`}
            layout="bare"
            value={cost}
            onCommit={(value) => changeMast(i, { cost: value })}
          />
          <IconButton
            size="small"
            icon={X}
            label={`Remove mast ${i + 1}`}
            disabledReason={prices.masts.length === 1 && "At least one mast is needed."}
            onClick={() => reprice(({ masts }) => ({ masts: masts.toSpliced(i, 1) }))}
          />
        </div>
      ))}
      <div className="row">
        <Button
          size="small"
          icon={Plus}
          disabledReason={prices.masts.length >= MAX_MASTS && "The list is full."}
          onClick={addMast}
        >
          Add a mast
        </Button>
      </div>
    </Section>
  );
}
