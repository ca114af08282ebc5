import { Check, Plus, X } from "lucide-react";
import { moneyOf } from "../../../sim/design/price/money.ts";
import { isSampleMast, priceOf, type Price } from "../../../sim/design/price/parts.ts";
import type { Prices } from "../../../sim/plan/plan.ts";
import { MAX_MASTS, type SampleKey } from "../../../sim/plan/schema/siting.ts";
import { edit, usePlan } from "../../state/project.ts";
import { Button, IconButton, LengthField, NumberField, TextField } from "../../ui/index.ts";
import "./proposal.css";
import { readTypedAmount } from "./typed-amount.ts";

export const reprice = (values: (prices: Prices) => Partial<Prices>) =>
  edit("Change prices", ({ prices }) => [
    { kind: "set", part: "prices", value: { ...prices, ...values(prices) } },
  ]);

/** What every field for an amount shares. */
export function useMoneyProps() {
  const { prices } = usePlan();
  const read = (text: string) => readTypedAmount(text, prices);
  return { read, unit: prices.currency, min: 0, step: 10, decimals: moneyOf(prices).decimals };
}

interface PriceFieldProps {
  label: string;
  price: Price;
  onCommit(cost: number): unknown;
  onClear?(): unknown;
  help?: string;
  layout?: "bare";
}

/** A price that may still be a sample. It is then tagged, and can be confirmed as it stands. */
function PriceField({ price, ...props }: PriceFieldProps) {
  return (
    <div className={`price-field ${price.sample ? "sample" : ""}`}>
      <NumberField {...useMoneyProps()} {...props} value={price.unitCost} />
      {price.sample && (
        <Button
          size="small"
          icon={Check}
          aria-label={`${props.label}: keep the sample as my price`}
          tip="A made-up price. Type your own, or click to keep this one as yours."
          onClick={() => props.onCommit(price.unitCost)}
        >
          sample
        </Button>
      )}
    </div>
  );
}

export function ListPrice({ of: key, ...props }: { of: SampleKey; label: string; help?: string }) {
  const enter = (cost: number) =>
    reprice(({ confirmed }) => ({ [key]: cost, confirmed: [...new Set([...confirmed, key])] }));
  return <PriceField {...props} price={priceOf(usePlan().prices, key)} onCommit={enter} />;
}

type PlainKey = "sectorAntenna" | "nodeLabour" | "postLabour" | "gatewayLabour";

/** A price that starts at nothing. */
export function ExtraPrice({ of: key, label }: { of: PlainKey; label: string }) {
  const price = { unitCost: usePlan().prices[key], sample: false };
  return <PriceField label={label} price={price} onCommit={(cost) => reprice(() => ({ [key]: cost }))} />;
}

/** A field for each model, which is empty while the model takes the usual price. */
export function ModelPrices({
  list,
  names,
}: {
  list: "devices" | "gatewayModels";
  names: (string | null)[];
}) {
  const { prices } = usePlan();
  const money = useMoneyProps();
  const set = (name: string, cost: number | null) =>
    reprice((now) => ({
      [list]: [...now[list].filter((each) => each.name !== name), ...(cost === null ? [] : [{ name, cost }])],
    }));
  return [...new Set(names)]
    .filter((name) => name !== null)
    .map((name) => (
      <div className="price-field" key={name}>
        <NumberField
          {...money}
          label={name}
          placeholder="as above"
          value={prices[list].find((each) => each.name === name)?.cost ?? null}
          onCommit={(cost) => set(name, cost)}
          onClear={() => set(name, null)}
        />
      </div>
    ));
}

export function CurrencyField() {
  return (
    <TextField
      label="Currency"
      value={usePlan().prices.currency}
      placeholder="USD, EUR, £…"
      onCommit={(currency) => reprice(() => ({ currency: currency.trim() }))}
    />
  );
}

const changeMast = (i: number, values: Partial<Prices["masts"][number]>) =>
  reprice(({ masts }) => ({ masts: masts.with(i, { ...masts[i], ...values }) }));

const addMast = () =>
  reprice(({ masts }) => {
    const { mastM, cost } = masts.at(-1)!;
    return { masts: [...masts, { mastM: Math.min(500, 1.5 * mastM), cost: 2 * cost, sample: true }] };
  });

export function MastPrices() {
  const { masts } = usePlan().prices;
  return (
    <>
      {masts.map((mast, i) => (
        <div className="price-mast" key={i}>
          <IconButton
            size="small"
            icon={X}
            label={`Remove mast ${i + 1}`}
            disabledReason={masts.length === 1 && "At least one mast is needed."}
            onClick={() => reprice((now) => ({ masts: now.masts.toSpliced(i, 1) }))}
          />
          <span className="muted">Mast</span>
          <LengthField
            label={`Height of mast ${i + 1}`}
            layout="bare"
            kind="height"
            min={0.1}
            max={500}
            value={mast.mastM}
            onCommit={(mastM) => changeMast(i, { mastM })}
          />
          <PriceField
            label={`Price of mast ${i + 1}`}
            layout="bare"
            price={{ unitCost: mast.cost, sample: isSampleMast(mast) }}
            onCommit={(cost) => changeMast(i, { cost, sample: false })}
          />
        </div>
      ))}
      <div className="row">
        <Button
          size="small"
          icon={Plus}
          disabledReason={masts.length >= MAX_MASTS && "The list is full."}
          onClick={addMast}
        >
          Add a mast
        </Button>
      </div>
    </>
  );
}
