import { z } from "zod";
import { between, flag, mustBe, name, note, optional, percent, record, wholeBetween } from "./values.ts";

export const MAX_OWN_LINES = 40;
/** Besides the one that is proposed. */
export const MAX_OPTIONS = 4;

const shortText = (letters: number) =>
  z.string(mustBe("text")).trim().max(letters, `is over ${letters} characters`).default("");

/** A name, and an address or whatever else stands under it. */
export const partyShape = {
  name: shortText(120),
  details: shortText(400).refine((text) => text.split("\n").length <= 6, "is over 6 lines"),
};

const ownLineSchema = record({
  item: name,
  quantity: between(0, 1e6).default(1),
  /** Under zero for a credit. */
  unitCost: between(-1e9, 1e9).default(0),
  yearly: flag.default(false),
});

/** What belongs to one job. What carries over to the next is in the prices. */
export const proposalSchema = record({
  client: record(partyShape).prefault({}),
  reference: shortText(60),
  validUntil: optional(z.iso.date(mustBe("a date such as 2026-04-30"))),
  lines: z.array(ownLineSchema, mustBe("a list")).max(MAX_OWN_LINES).default([]),
  /** Off the price, and not off the yearly costs. */
  discountPct: percent.default(0),
  /** The span of the total that includes the yearly costs. */
  years: wholeBetween(1, 50).default(5),
  /** The scenarios that are shown as other options. Null is the first few. */
  options: optional(z.array(name, mustBe("a list")).max(MAX_OPTIONS)),
  note: note.default(""),
});

export type Proposal = z.output<typeof proposalSchema>;
export type OwnLine = z.output<typeof ownLineSchema>;
