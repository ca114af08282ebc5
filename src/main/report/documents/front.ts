// What the documents' first pages share.
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { formatArea } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { shortened } from "../../../sim/display/labels.ts";
import { areaM2 } from "../../../sim/geo/boundary.ts";
import { LOGO_PREFIX, MAX_LOGO_PX } from "../../../sim/plan/installer.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { muted, strong, type Body, type Letterhead, type Text } from "../content.ts";
import type { ExportContext } from "../context.ts";
import type { Findings } from "../findings.ts";
import { longDate } from "../wording.ts";

export function today(): Date {
  const now = new Date();
  return new Date(now.getFullYear(), now.getMonth(), now.getDate());
}

export function describeLand({ plan: { fields }, units }: Findings): string {
  const area = fields.reduce((sum, { boundary }) => sum + areaM2(boundary), 0);
  return fields.length > 0 ? `${counted(fields.length, "field")}, ${formatArea(area, units)}` : "";
}

/** "21 May 2026 · 3 fields, 48 ha · LoRaWAN US915". */
export function subtitleOf(findings: Findings, date: Date): string {
  const { plan, project } = findings;
  return [
    longDate(date),
    project.scenarios.length > 1 && `Scenario: ${shortened(project.current, 60)}`,
    describeLand(findings),
    `LoRaWAN ${plan.settings.region}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** The client and the reference, where they are given. */
export function clientParticulars({ proposal: { client, reference } }: Plan): Body["particulars"] {
  const address: Text = [
    strong(client.name),
    muted(`${client.name && client.details && "\n"}${client.details}`),
  ];
  return [
    ...(client.name || client.details ? [{ label: "Prepared for", text: address }] : []),
    ...(reference ? [{ label: "Reference", text: reference }] : []),
  ];
}

export function signingParties({ site, installer }: ExportContext): Text[] {
  const party = (role: string, name = ""): Text => [
    muted(`For the ${role}`),
    strong(name && `  ${shortened(name, 36)}`),
  ];
  return [party("client", site.plan.proposal.client.name), party("installer", installer?.name)];
}

/** Decodes and encodes it again, so that only a sound picture of a known size reaches a document. */
async function readLogo(dataUrl: string): Promise<Buffer> {
  const png = Buffer.from(dataUrl.slice(LOGO_PREFIX.length), "base64");
  if (
    png.toString("latin1", 1, 4) !== "PNG" ||
    Math.max(png.readUInt32BE(16), png.readUInt32BE(20)) > MAX_LOGO_PX
  )
    throw new Error("Not a small PNG");
  const image = await loadImage(png);
  const canvas = createCanvas(image.width, image.height);
  canvas.getContext("2d").drawImage(image, 0, 0);
  return canvas.encode("png");
}

export async function letterheadOf({ installer, warn }: ExportContext): Promise<Letterhead | null> {
  if (!installer) return null;
  const { name, details } = installer;
  const unreadable = () => {
    warn(
      `Your logo is left out: it is not a PNG of at most ${MAX_LOGO_PX} pixels each way. Choose it again under Propose.`,
    );
    return null;
  };
  const logo = installer.logo === null ? null : await readLogo(installer.logo).catch(unreadable);
  return name || details || logo ? { name, details, logo } : null;
}
