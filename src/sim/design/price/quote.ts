import { SHELF_LIFE_YEARS } from "../../base/durations.ts";
import { toDecimals } from "../../base/numbers.ts";
import { sumOf } from "../../base/statistics.ts";
import type { UnitSystem } from "../../base/units.ts";
import type { NodeResult } from "../../network/result.ts";
import type { Plan } from "../../plan/plan.ts";
import { billLine, billOfMaterials, type BillLine, type PartLine } from "../cost.ts";
import { moneyOf, QUANTITY_DECIMALS, type Money } from "./money.ts";
import { ownPrice, priceOf } from "./parts.ts";

/** Lines, and what follows from them. Every amount is rounded, and each sum is of the rounded amounts. */
export interface Account {
  groups: { title: string; lines: BillLine[] }[];
  subtotal: number;
  discountPct: number;
  discount: number;
  tax: number;
  total: number;
}

export interface Quote {
  money: Money;
  taxName: string;
  taxPct: number;
  /** What is paid once. */
  price: Account;
  yearly: Account;
  years: number;
  totalOverYears: number;
}

const GROUPS: Record<PartLine["kind"], string> = {
  device: "Sensors",
  mounting: "Sensors",
  gateway: "Gateways",
  antenna: "Gateways",
  mast: "Gateways",
  power: "Gateways",
  whole: "Gateways",
  labour: "Labour",
};

export const linesOf = ({ groups }: Account) => groups.flatMap(({ lines }) => lines);
export const countSamples = (...accounts: Account[]) =>
  accounts.flatMap(linesOf).filter(({ sample }) => sample).length;

type Lives = readonly Pick<NodeResult, "batteryYears">[];

/** The batteries that run out in an average year, to a tenth, rounded up. No cell outlasts its shelf life. */
function batteriesPerYear(nodes: Lives): number {
  const count = sumOf(nodes, ({ batteryYears }) => 1 / Math.min(batteryYears, SHELF_LIFE_YEARS));
  return Math.ceil(toDecimals(10 * count, 6)) / 10;
}

/** The whole price of a plan. Batteries are left out without `nodes`, its results. */
export function quoteFor(plan: Plan, nodes: Lives = [], units: UnitSystem = "metric"): Quote {
  const { prices, proposal, gateways } = plan;
  const money = moneyOf(prices);
  const taxPct = toDecimals(prices.taxPct, QUANTITY_DECIMALS);
  const ownLines = (yearly: boolean) =>
    proposal.lines
      .filter((line) => line.yearly === yearly)
      .map(({ item, quantity, unitCost }) =>
        billLine(prices, item, toDecimals(quantity, QUANTITY_DECIMALS), ownPrice(unitCost)),
      );

  function settle(all: Account["groups"], discountPct: number): Account {
    const groups = all.filter(({ lines }) => lines.length > 0);
    const subtotal = money.round(sumOf(groups, ({ lines }) => sumOf(lines, ({ cost }) => cost)));
    const discount = money.round((subtotal * discountPct) / 100);
    const tax = money.round((money.round(subtotal - discount) * taxPct) / 100);
    return { groups, subtotal, discountPct, discount, tax, total: money.round(subtotal - discount + tax) };
  }

  const parts = Map.groupBy(billOfMaterials(plan, units).lines, ({ kind }) => GROUPS[kind]);
  const price = settle(
    [...[...parts].map(([title, lines]) => ({ title, lines })), { title: "Other", lines: ownLines(false) }],
    toDecimals(proposal.discountPct, QUANTITY_DECIMALS),
  );
  const running = [
    billLine(prices, "Internet link for a gateway", gateways.length, priceOf(prices, "backhaulPerYear")),
    billLine(
      prices,
      "Data service (network server)",
      Math.min(1, gateways.length),
      priceOf(prices, "serverPerYear"),
    ),
    billLine(
      prices,
      "Battery changes, in an average year",
      batteriesPerYear(nodes),
      priceOf(prices, "battery"),
    ),
  ].filter(({ cost }) => cost > 0);
  const yearly = settle([{ title: "", lines: [...running, ...ownLines(true)] }], 0);
  const { years } = proposal;
  const totalOverYears = money.round(price.total + years * yearly.total);
  return { money, taxName: prices.taxName, taxPct, price, yearly, years, totalOverYears };
}

/** The rows under an account's lines. A discount is under zero, so that the column adds up. */
export function summaryRows({ money: { formatQuantity }, taxName, taxPct, yearly }: Quote, account: Account) {
  const { subtotal, discountPct, discount, tax, total } = account;
  const name = account === yearly ? "Total each year" : "Total";
  const rows = [
    { key: "subtotal", label: "Subtotal", amount: subtotal, shown: discountPct > 0 || taxPct > 0 },
    {
      key: "discount",
      label: `Discount, ${formatQuantity(discountPct)}%`,
      amount: -discount,
      shown: discountPct > 0,
    },
    { key: "tax", label: `${taxName}, ${formatQuantity(taxPct)}%`, amount: tax, shown: taxPct > 0 },
    { key: "total", label: name, amount: total, shown: true },
  ] as const;
  return rows.filter(({ shown }) => shown);
}
