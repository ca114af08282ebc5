import { formatNumber } from "../../../sim/base/units.ts";
import { linkBudget } from "../../../sim/link/budget.ts";
import { radioPlan } from "../../../sim/lorawan/radio-plan.ts";
import { usePlan } from "../../state/project.ts";
import { Checkbox, MIXED, NumberField, Select, shared } from "../../ui/index.ts";
import type { SetupForm } from "./setup-fields.tsx";

export function RadioFields({ form }: { form: SetupForm }) {
  const { settings } = usePlan();
  const allowed = new Set(radioPlan(settings).rates.map((rate) => rate.sf));
  const sfs = ([7, 8, 9, 10, 11, 12] as const).filter((sf) => allowed.has(sf) || form.value("sf") === sf);
  const usualDbm = shared(form.items, (node) => linkBudget(settings, node).txDbm);
  return (
    <>
      <Select
        {...form.choice("sf", "Spreading factor")}
        options={[
          { value: "auto", label: "Automatic" },
          ...sfs.map((sf) => ({ value: sf, label: `SF${sf}` })),
        ]}
        term="sf"
        help="Higher reaches farther and uses more battery."
      />
      <NumberField
        {...form.number("txDbm", "Transmit power")}
        unit="dBm"
        placeholder={usualDbm === MIXED ? "Usual" : `Usual, ${formatNumber(usualDbm, 1)}`}
        term="txPower"
        help="Left empty: 20 dBm, or the region's limit if that is lower."
      />
      <NumberField
        {...form.number("gainDbi", "Antenna gain")}
        unit="dBi"
        term="gain"
        help="From the antenna's data sheet."
      />
      <NumberField
        {...form.number("payloadBytes", "Payload")}
        unit="bytes"
        term="payload"
        help="The size of one reading."
      />
      <Checkbox
        {...form.flag("confirmed", "Ask for acknowledgement")}
        term="ack"
        help="Sends a reading again until a gateway confirms it."
      />
    </>
  );
}
