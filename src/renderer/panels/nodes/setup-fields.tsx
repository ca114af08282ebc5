import { counted } from "../../../sim/base/words.ts";
import { deviceValues } from "../../../sim/link/hardware-values.ts";
import { newNodeSetup } from "../../../sim/link/new-node.ts";
import { devicesOf, MOUNTING_BY_FORM } from "../../../sim/lorawan/presets.ts";
import { MOUNTING_LABELS, mountingOf, mountingValues, probeDepthOf } from "../../../sim/plan/mounting.ts";
import type { Device, NodeSetup } from "../../../sim/plan/plan.ts";
import { nodeSetupShape } from "../../../sim/plan/schema/radios.ts";
import { announce } from "../../state/announce.ts";
import { usePlan } from "../../state/project.ts";
import { LengthField, NumberField, Select, shared, type Option } from "../../ui/index.ts";
import { Form } from "../inspector/form.ts";
import { MountingPicker } from "./MountingPicker.tsx";

/** The form of some nodes, of a scatter's, or of the node that the tools place. */
export type SetupForm = Pick<Form<NodeSetup>, "items" | "value" | "number" | "choice" | "flag" | "set">;

/** The one setting that the map shows and that every tool places. */
export function useNewNodeForm(): SetupForm {
  return new Form([newNodeSetup(usePlan())], nodeSetupShape, "new nodes", (values, plan) => ({
    kind: "set",
    part: "newNode",
    value: { ...newNodeSetup(plan), ...values },
  }));
}

const DEVICE_GROUPS = {
  buried: "Made to be buried",
  stake: "A stake at the surface",
  post: "A radio on a post",
};

export function DeviceField({ form }: { form: SetupForm }) {
  const plan = usePlan();
  const devices = devicesOf(plan);
  const options: Option<string | null>[] = [
    { value: null, label: "Not chosen" },
    ...devices.map(({ name, form: shape, regions }) => ({
      value: name,
      label:
        regions && !(plan.settings.region in regions) ? `${name} (not for ${plan.settings.region})` : name,
      group: shape ? DEVICE_GROUPS[shape] : "Others",
    })),
  ];

  async function pick(device: Device | undefined) {
    await form.set("Device", device ? deviceValues(plan.settings, device) : { device: null });
    const mounting = device?.form && MOUNTING_BY_FORM[device.form];
    const remounted = form.items.filter((node) => "name" in node && mountingOf(node) !== mounting).length;
    if (mounting && remounted > 0)
      announce(
        `${counted(remounted, "node is", "nodes are")} now ${MOUNTING_LABELS[mounting].toLowerCase()}, as the ${device.name} is made to be.`,
      );
  }

  return (
    <Select
      label="Device"
      term="device"
      value={form.value("device")}
      options={options}
      onChange={(picked) => pick(devices.find(({ name }) => name === picked))}
    />
  );
}

export function MountingChoice({ form }: { form: SetupForm }) {
  const postHeightM = form.items.find((node) => mountingOf(node) === "post")?.antennaHeightM ?? undefined;
  return (
    <MountingPicker
      value={shared(form.items, mountingOf)}
      onChange={(picked) => form.set("Mounting", mountingValues(picked, postHeightM))}
    />
  );
}

/** The mounting, with the lengths that it needs. `brief` leaves out what has no bearing on where to place a node. */
export function MountingFields({ form, brief }: { form: SetupForm; brief?: boolean }) {
  const raised = form.items.filter((node) => node.antennaHeightM);
  const allRaised = raised.length === form.items.length;
  return (
    <>
      <MountingChoice form={form} />
      {allRaised ? (
        <LengthField {...form.number("antennaHeightM", "Antenna height")} kind="height" step={0.1} />
      ) : (
        <LengthField {...form.number("depthM", "Depth")} kind="depth" />
      )}
      {!brief && (
        <LengthField
          {...form.number("probeDepthM", "Probe depth")}
          {...(allRaised && { value: shared(form.items, probeDepthOf) })}
          kind="depth"
          placeholder="At the radio"
        />
      )}
    </>
  );
}

const INTERVAL_SUFFIXES = new Map([
  ["s", 1],
  ["h", 3600],
  ["d", 86_400],
]);

export function IntervalField({ form }: { form: SetupForm }) {
  return (
    <NumberField
      {...form.number("intervalS", "Reading interval")}
      unit="min"
      scale={60}
      suffixes={INTERVAL_SUFFIXES}
    />
  );
}
