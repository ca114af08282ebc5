import { Maximize2 } from "lucide-react";
import { useState } from "react";
import type { routes } from "../../../main/api/routes/coverage.ts";
import { formatMargin } from "../../../sim/base/figures.ts";
import { capitalised } from "../../../sim/base/words.ts";
import type { LinkDetail } from "../../../sim/link/link-detail.ts";
import { linkStatus } from "../../../sim/link/status.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import { client } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { usePlan, useProject } from "../../state/project.ts";
import { Dialog, IconButton, Notice, Section, Select, useUnits } from "../../ui/index.ts";
import { describeLimits } from "./limit.ts";
import { ProfileChart } from "./ProfileChart.tsx";
import { Waterfall } from "./Waterfall.tsx";

const api = client<typeof routes>();

export function LinkSection({ names }: { names: string[] }) {
  const { gateways } = usePlan();
  return names.length === 1 && gateways.length > 0 ? <NodeLink node={names[0]} /> : null;
}

function NodeLink({ node }: { node: string }) {
  const draft = useProject((state) => state.draft);
  const [chosen, choose] = useState<{ node: string; gateway: string } | null>(null);
  const [enlarged, setEnlarged] = useState(false);
  const gateway = chosen?.node === node ? chosen.gateway : null;
  const {
    value: link,
    stale,
    error,
  } = useComputed(
    ({ signal }) => api.linkDetail({ node, gateway, changes: draft ?? undefined }, { signal }),
    [node, gateway, draft],
  );
  const enlarge = (
    <IconButton
      icon={Maximize2}
      size="small"
      label="Enlarge the link view"
      onClick={() => setEnlarged(true)}
    />
  );

  return (
    <Section
      title="Link"
      term="linkBudget"
      collapsed={false}
      stale={stale && !draft}
      actions={link && enlarge}
    >
      {error && !draft && <Notice severity="error">{error}</Notice>}
      {link && (
        <div className="link-view" data-stale={stale}>
          {link.gateways.length > 1 && (
            <Select
              label="To gateway"
              value={link.gateway}
              options={link.gateways.map(({ name }, i) => ({
                value: name,
                label: i === 0 ? `${name} (best)` : name,
              }))}
              onChange={(name) => choose(name === link.gateways[0].name ? null : { node, gateway: name })}
            />
          )}
          <ProfileChart link={link} width={300} height={160} />
          <Verdict link={link} />
          <Waterfall link={link} />
        </div>
      )}
      {link && enlarged && (
        <Dialog
          title={`Link from ${link.node} to ${link.gateway}`}
          widthPx={900}
          onClose={() => setEnlarged(false)}
        >
          <div className="link-view enlarged">
            <ProfileChart link={link} width={850} height={270} />
            <div className="link-view">
              <Verdict link={link} />
            </div>
            <Waterfall link={link} />
          </div>
        </Dialog>
      )}
    </Section>
  );
}

function Verdict({ link }: { link: LinkDetail }) {
  const { settings } = usePlan();
  const { moisture, vwcPct } = settings;
  const units = useUnits();
  return (
    <>
      {link.terrainGap && (
        <Notice severity="warning">
          This path crosses ground that the terrain does not cover, so its loss is not sure.
        </Notice>
      )}
      <p className="link-limit">{describeLimits(link, units)}</p>
      {vwcPct === null && (
        <ul className="link-moistures" aria-label="Headroom by soil moisture">
          {MOISTURES.map((each) => {
            const { headroomDb, sf } = link.byMoisture[each];
            const standing =
              linkStatus(settings, headroomDb) === "reliable"
                ? "enough"
                : headroomDb >= 0
                  ? "thin"
                  : "no link";
            return (
              <li key={each} aria-current={each === moisture}>
                <span>{capitalised(each)} soil</span>
                <b>{formatMargin(headroomDb)} dB</b>
                <span>
                  SF{sf} · <span data-standing={standing}>{standing}</span>
                </span>
              </li>
            );
          })}
        </ul>
      )}
    </>
  );
}
