import { X } from "lucide-react";
import { useEffect, useLayoutEffect, useRef } from "react";
import { MapView } from "../../map/MapView.tsx";
import { closePanel, closeView, useLayout, type Pane } from "../../state/layout.ts";
import { getPlan } from "../../state/project.ts";
import { useSelection } from "../../state/selection.ts";
import { IconButton, Progress } from "../../ui/index.ts";
import { Inspector } from "../inspector/Inspector.tsx";
import { MountingFields, useNewNodeForm } from "../nodes/setup-fields.tsx";
import { FirstStep } from "../stages/NextStep.tsx";
import { StagePanel } from "../stages/StagePanel.tsx";
import { unfinishedStage } from "../stages/stages.ts";
import { Drawer } from "./Drawer.tsx";
import { PARTS } from "./registry.ts";
import { Mounted, Slot } from "./Slot.tsx";
import { TopBar, ViewControls } from "./TopBar.tsx";
import { useShortcuts } from "./use-commands.ts";

/** Takes the focus when it opens, and gives it back when it closes. */
function Framed({ pane: { title, Component }, onClose }: { pane: Pane; onClose(): void }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    heading.current?.focus();
    return () => {
      if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
    };
  }, []);
  const loading = (
    <div className="padded delayed">
      <Progress label="Loading" />
    </div>
  );
  return (
    <>
      <div className="pane-head">
        <h2 ref={heading} tabIndex={-1} className="grow truncate">
          {title}
        </h2>
        <IconButton icon={X} label={`Close ${title}`} onClick={onClose} />
      </div>
      <div className="pane-body">
        <Slot loading={loading}>
          <Component />
        </Slot>
      </div>
    </>
  );
}

const NewNodeFields = () => <MountingFields form={useNewNodeForm()} brief />;

/** The selection's inspector, or else the stage's panel. */
function SidePanel() {
  const selection = useSelection((state) => state.selection);
  const { commands, facts, inspector } = PARTS;
  if (!selection) return <StagePanel commands={commands} facts={facts} sections={inspector} />;
  return (
    <Inspector selection={selection} sections={inspector}>
      <FirstStep commands={commands} />
    </Inspector>
  );
}

/** The window while a project is open. */
export function Workspace() {
  const { panel, view } = useLayout();
  useShortcuts(PARTS.commands);
  useLayoutEffect(() => useLayout.setState({ stage: unfinishedStage(getPlan()) ?? "design" }), []);
  return (
    <div className="workspace">
      <TopBar />
      <main className="work-area">
        <div className="planner" inert={view !== null}>
          <div className="map-column">
            <div className="map-area">
              <Slot>
                <MapView newNodeFields={<NewNodeFields />}>
                  <ViewControls />
                  <Mounted components={PARTS.map} />
                </MapView>
              </Slot>
            </div>
            <Slot>
              <Drawer {...PARTS} />
            </Slot>
          </div>
          {panel ? (
            <aside key={panel.id} className="side" aria-label={panel.title} style={{ width: panel.widthPx }}>
              <Framed pane={panel} onClose={closePanel} />
            </aside>
          ) : (
            <SidePanel />
          )}
        </div>
        {view && (
          <section key={view.id} className="full-view" aria-label={view.title}>
            <Framed pane={view} onClose={closeView} />
          </section>
        )}
      </main>
      <Mounted components={PARTS.mounted} />
    </div>
  );
}
